-- Cforall support for Neovim 0.11. Copy this file to ~/.config/nvim/plugin/.

vim.filetype.add({ extension = { cfa = "cfa", hfa = "cfa", ifa = "cfa" } })

local group = vim.api.nvim_create_augroup("cfa_analyzer", {})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "cfa",
  callback = function(event)
    local options = vim.bo[event.buf]
    options.commentstring = "// %s"
    options.comments = "s1:/*,mb:*,ex:*/,:///,://"
    options.formatoptions = "croqlj"
    options.cindent = true
    -- At file scope, a line that ends in a parenthesis is `forall( T )`, not the head of a K&R function.
    options.cinoptions = "p0,t0"
    -- Later, because Neovim sets the syntax from the file type after this has run.
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(event.buf) and #vim.api.nvim_get_runtime_file("syntax/cfa.*", false) == 0 then
        options.syntax = "c"
      end
    end)
  end,
})

-- A Cforall file may include any open file. Attaching to those would claim their features, so only their text is sent.
-- `sent` holds the URI and the changedtick of each.
local function synchronize(client, sent)
  local function is_ours_to_send(buffer)
    return vim.api.nvim_buf_is_loaded(buffer)
      and not client.attached_buffers[buffer]
      and vim.bo[buffer].buftype == ""
      and vim.api.nvim_buf_get_name(buffer) ~= ""
  end
  for buffer, document in pairs(sent) do
    if not is_ours_to_send(buffer) or vim.uri_from_bufnr(buffer) ~= document.uri then
      sent[buffer] = nil
      if not (client.attached_buffers[buffer] and vim.uri_from_bufnr(buffer) == document.uri) then
        client:notify("textDocument/didClose", { textDocument = { uri = document.uri } })
      end
    end
  end
  for _, buffer in ipairs(vim.tbl_filter(is_ours_to_send, vim.api.nvim_list_bufs())) do
    local known, uri, version = sent[buffer], vim.uri_from_bufnr(buffer), vim.b[buffer].changedtick
    if not known or known.version ~= version then
      local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n") .. "\n"
      sent[buffer] = { uri = uri, version = version }
      if known then
        client:notify("textDocument/didChange", { textDocument = sent[buffer], contentChanges = { { text = text } } })
      else
        local document = { uri = uri, version = version, languageId = "plaintext", text = text }
        client:notify("textDocument/didOpen", { textDocument = document })
      end
    end
  end
end

local function keep_synchronized(client)
  local sent, request = {}, client.request
  -- It waits until an unloaded buffer has gone. A true result deletes the autocommand.
  local function update()
    vim.schedule(function()
      synchronize(client, sent)
    end)
    return client:is_stopped()
  end
  local events = { "TextChanged", "InsertLeave", "BufEnter", "BufUnload" }
  vim.api.nvim_create_autocmd(events, { group = group, callback = update })
  update()
  function client:request(method, params, handler, buffer)
    -- An edit to a hidden buffer fires no event.
    if not vim.in_fast_event() then
      synchronize(self, sent)
    end
    if method ~= "textDocument/rename" or not handler then
      return request(self, method, params, handler, buffer)
    end
    -- The server asks for a file that is not UTF-8 to be opened, since only Neovim knows how it will decode that.
    return request(self, method, params, function(failure, ...)
      local wanted = failure and type(failure.data) == "table" and failure.data.open
      if not wanted or vim.api.nvim_buf_is_loaded(vim.uri_to_bufnr(wanted)) then
        return handler(failure, ...)
      end
      vim.fn.bufload(vim.uri_to_bufnr(wanted))
      self:request(method, params, handler, buffer)
    end, buffer)
  end
end

-- vim.lsp.codelens.refresh drops a call while another is under way, which would leave the lenses of an older text.
local function refresh_lenses(client)
  for buffer in pairs(client.attached_buffers) do
    if #vim.fn.win_findbuf(buffer) > 0 and client:supports_method("textDocument/codeLens") then
      local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
      client:request("textDocument/codeLens", params, vim.lsp.codelens.on_codelens, buffer)
    end
  end
end

local function keep_lenses_fresh(client)
  local changes = 0
  local function after_a_pause()
    changes = changes + 1
    local change = changes
    vim.defer_fn(function()
      if change == changes then
        refresh_lenses(client)
      end
    end, 300)
    return client:is_stopped()
  end
  local events = { "LspAttach", "BufEnter", "TextChanged", "TextChangedI", "FocusGained" }
  vim.api.nvim_create_autocmd(events, { group = group, callback = after_a_pause })
  after_a_pause()
  client.handlers["workspace/codeLens/refresh"] = function()
    after_a_pause()
    return vim.NIL
  end
end

-- The arguments are the lens's URI and position, and the locations to list.
local function show_locations(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local items = vim.lsp.util.locations_to_items(command.arguments[3], client.offset_encoding)
  vim.fn.setqflist({}, " ", { title = command.title, items = items })
  vim.cmd("botright copen")
  -- Neovim erases a lens when it is run.
  refresh_lenses(client)
end

local function switch_source_header(client)
  client:request("textDocument/switchSourceHeader", vim.lsp.util.make_text_document_params(), function(failure, uri)
    if uri then
      vim.lsp.util.show_document({ uri = uri }, client.offset_encoding)
    else
      vim.notify(failure and failure.message or "This file has no matching source file or header.", vim.log.levels.WARN)
    end
  end)
end

local watched = setmetatable({}, { __mode = "k" })
vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name ~= "cfa_analyzer" then
      return
    end
    vim.api.nvim_buf_create_user_command(event.buf, "CfaSwitchSourceHeader", function()
      switch_source_header(client)
    end, { desc = "Go from a source file to its header, or back" })
    if not watched[client] then
      watched[client] = true
      keep_synchronized(client)
      keep_lenses_fresh(client)
    end
  end,
})

-- The user's own vim.lsp.config("cfa_analyzer", ...) in init.lua has run before this file, and wins.
vim.lsp.config(
  "cfa_analyzer",
  vim.tbl_deep_extend("keep", vim.lsp.config.cfa_analyzer or {}, {
    cmd = { "cfa-analyzer" },
    filetypes = { "cfa" },
    root_markers = { "compile_commands.json", "cfa_flags.txt", ".git" },
    commands = { ["cfa-analyzer.showLocations"] = show_locations },
    capabilities = {
      workspace = { workspaceEdit = { documentChanges = true }, codeLens = { refreshSupport = true } },
      experimental = { showsLocations = true, synchronizesAllFiles = true },
    },
  })
)
vim.lsp.enable("cfa_analyzer")
