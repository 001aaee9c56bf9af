vim.api.nvim_create_user_command("LuauRuntimes", function()
  require("luau_ls").show_runtimes()
end, { desc = "Show the runtimes that this file is checked for, and why" })

vim.api.nvim_create_user_command("LuauBuildParser", function()
  require("luau_ls.treesitter").build()
  require("luau_ls.treesitter").enable()
end, { desc = "Compile luau-ls's tree-sitter grammar" })

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("luau_ls", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "luau_ls" then
      require("luau_ls.on_type").attach(client, event.buf)
    end
  end,
})
