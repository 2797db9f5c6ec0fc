-- Cforall support for Neovim 0.11. Copy this file to ~/.config/nvim/plugin/.

vim.filetype.add({ extension = { cfa = "cfa", hfa = "cfa", ifa = "cfa" } })

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("cfa_analyzer", {}),
  pattern = "cfa",
  callback = function(event)
    local options = vim.bo[event.buf]
    options.commentstring = "// %s"
    options.cindent = true
    -- Later, because Neovim sets the syntax from the file type after this has run.
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(event.buf) and #vim.api.nvim_get_runtime_file("syntax/cfa.*", false) == 0 then
        options.syntax = "c"
      end
    end)
  end,
})

-- The user's own vim.lsp.config("cfa_analyzer", ...) in init.lua has run before this file, and wins.
vim.lsp.config(
  "cfa_analyzer",
  vim.tbl_deep_extend("keep", vim.lsp.config.cfa_analyzer or {}, {
    cmd = { "cfa-analyzer" },
    filetypes = { "cfa" },
    root_markers = { "compile_commands.json", "cfa_flags.txt", ".git" },
  })
)
vim.lsp.enable("cfa_analyzer")
