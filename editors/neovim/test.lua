-- With cfa-analyzer on PATH: nvim --clean --headless -l editors/neovim/test.lua

local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local PATIENCE = 60000

local function await(what, condition)
  assert(vim.wait(PATIENCE, condition), "timed out waiting for " .. what)
end

vim.o.swapfile = false
vim.cmd("syntax on")
vim.lsp.config("cfa_analyzer", { settings = { ["cfa-analyzer"] = { toolchain = "none", flags = { "-DSHAPE=sun" } } } })
dofile(here .. "/cfa-analyzer.lua")
vim.cmd.edit(vim.fn.fnameescape(here .. "/../../tests/examples/shapes.cfa"))
await("the server", function()
  return #vim.lsp.get_clients({ bufnr = 0 }) == 1
end)
assert(vim.bo.syntax == "c", "the syntax is " .. vim.bo.syntax)

local call = vim.fn.search("paint( 9L )")
local client = vim.lsp.get_clients({ bufnr = 0 })[1]
local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
local hover = assert(client:request_sync("textDocument/hover", position, PATIENCE, 0)).result.contents.value
assert(hover:find("void paint( double shade )", 1, true) and hover:find("13 safe", 1, true), hover)

vim.lsp.buf.definition()
await("the jump to the definition", function()
  return vim.api.nvim_get_current_line() == "void paint( double shade );"
end)

-- SHAPE comes from the settings, so the call is ambiguous only if they reached the server.
vim.api.nvim_buf_set_lines(0, call, call, true, { "\tcount_of( SHAPE );" })
await("a diagnostic", function()
  return #vim.diagnostic.get(0, { severity = "ERROR" }) > 0
end)
local errors = vim.diagnostic.get(0, { severity = "ERROR" })
assert(#errors == 1 and errors[1].code == "ambiguous" and errors[1].lnum == call, vim.inspect(errors))

io.write("Neovim shows a hover, follows a definition and marks an ambiguous call\n")
