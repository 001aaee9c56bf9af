-- Replaces Neovim's own rules, which are Lua's, whichever of the two files is read first.
vim.b.did_indent = 1
vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'luau_ls.indent'.of_line(v:lnum)"
vim.bo.indentkeys = require("luau_ls.indent").keys()
-- What follows a comment is most often code. Indent files are read after the ftplugin that sets these flags.
vim.opt_local.formatoptions:remove({ "r", "o" })
vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
