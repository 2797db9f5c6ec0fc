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

local first = vim.api.nvim_get_current_buf()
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

-- A project of its own, with a C header, and a file that mixes UTF-8 with a Latin-1 byte.
local folder = vim.fn.tempname()
vim.fn.mkdir(folder .. "/.git", "p")
vim.fn.writefile({ "void mix( int );" }, folder .. "/mix.h")
vim.fn.writefile({ "" }, folder .. "/more.hfa")
vim.fn.writefile({ '#include "mix.h"', "/* caf\195\169 \233 */ void g( void ) { mix( 2 ); }" }, folder .. "/odd.cfa")
local main_text = { '#include "mix.h"', '#include "more.hfa"', "void f( void ) { mix( 1 ); stir(); shake(); }" }
vim.fn.writefile(main_text, folder .. "/main.cfa")

local function open(name)
  vim.cmd.edit(vim.fn.fnameescape(folder .. "/" .. name))
  return vim.api.nvim_get_current_buf()
end
local main = open("main.cfa")
local function await_errors(count)
  await(count .. " errors in main.cfa", function()
    return #vim.diagnostic.get(main, { severity = "ERROR" }) == count
  end)
end
await_errors(2)
-- The first project's server has this buffer too, and must keep quiet about it.
assert(client:request_sync("textDocument/hover", position, PATIENCE, first))
vim.wait(500)
assert(#vim.diagnostic.get(main, { namespace = vim.lsp.diagnostic.get_namespace(client.id) }) == 0)

-- The includer is neither edited nor shown while its headers change.
vim.api.nvim_buf_set_lines(open("more.hfa"), 0, 0, true, { "void shake( void );" })
await_errors(1)
local header = open("mix.h")
vim.api.nvim_buf_set_lines(header, 0, 0, true, { "void stir( void );" })
vim.api.nvim_exec_autocmds("TextChanged", {})
await_errors(0)
assert(#vim.lsp.get_clients({ bufnr = header }) == 0, "the server has claimed a C file")

vim.cmd.buffer(main)
vim.api.nvim_buf_set_lines(header, 0, 0, true, { "// no event tells of this line" })
vim.fn.search("mix( 1")
vim.lsp.buf.rename("blend")
await("the rename", function()
  return vim.api.nvim_get_current_line():find("blend( 1", 1, true)
end)
local lines = vim.api.nvim_buf_get_lines(header, 1, -1, true)
assert(vim.deep_equal(lines, { "void stir( void );", "void blend( int );" }), vim.inspect(lines))
open("odd.cfa")
vim.cmd("silent write")
local odd = vim.fn.readfile(folder .. "/odd.cfa")[2]
assert(odd == "/* caf\195\169 \233 */ void g( void ) { blend( 2 ); }", odd)

-- A repository, so that a new overload gets a lens.
folder = vim.fn.tempname()
vim.fn.mkdir(folder, "p")
vim.fn.writefile({ "void scale( double );" }, folder .. "/scale.hfa")
vim.fn.writefile({ '#include "scale.hfa"', "void f( void ) { scale( 21 ); }" }, folder .. "/scale.cfa")
local commit = { "-c", "user.name=Test", "-c", "user.email=", "commit", "-qm", "Start" }
for _, arguments in ipairs({ { "init", "-q" }, { "add", "." }, commit }) do
  assert(vim.system({ "git", unpack(arguments) }, { cwd = folder }):wait().code == 0)
end
open("scale.hfa")
await("the command", function()
  return vim.fn.exists(":CfaSwitchSourceHeader") == 2
end)
vim.cmd.CfaSwitchSourceHeader()
await("the source file", function()
  return vim.fn.expand("%:t") == "scale.cfa"
end)

local source = vim.api.nvim_get_current_buf()
vim.api.nvim_buf_set_lines(source, 1, 1, true, { "void scale( int );" })
vim.api.nvim_exec_autocmds("TextChanged", {})
await("a lens", function()
  return #vim.lsp.codelens.get(source) == 1
end)
vim.api.nvim_win_set_cursor(0, { 2, 0 })
vim.lsp.codelens.run()
local listed = vim.fn.getqflist()
assert(#listed == 1 and listed[1].bufnr == source and listed[1].lnum == 3, vim.inspect(listed))
vim.cmd.cclose()

open("typed.cfa")
vim.bo.shiftwidth, vim.bo.expandtab = 2, true
vim.cmd("normal! i/** Same.\r/\rforall( T )\rT same( T x ) {\rif ( x )\rreturn x;\r}")
lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
local typed = { "/** Same.", " */", "forall( T )", "T same( T x ) {", "  if ( x )", "    return x;", "}" }
assert(vim.deep_equal(lines, typed), vim.inspect(lines))

io.write("Neovim hovers, navigates, keeps errors and lenses current, renames in unsaved buffers, and indents\n")
