vim.api.nvim_create_user_command("LuauRuntimes", function()
  require("luau_ls").show_runtimes()
end, { desc = "Show the runtimes that this file is checked for, and why" })

vim.api.nvim_create_user_command("LuauBuildParser", function()
  require("luau_ls.treesitter").build()
  require("luau_ls.treesitter").enable()
end, { desc = "Compile luau-ls's tree-sitter grammar" })
