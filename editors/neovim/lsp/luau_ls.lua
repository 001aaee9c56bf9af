---@type vim.lsp.Config
return {
  cmd = { "luau-ls", "--stdio" },
  filetypes = { "luau" },
  -- `luau-ls.toml` and `.luaurc` may also stand in subfolders, so the repository's root comes first.
  root_markers = { ".git", "luau-ls.toml", "default.project.json", ".luaurc", ".config.luau" },
  before_init = function(params)
    -- A Neovim that cannot be told to pull again would keep stale diagnostics in a file whose dependency changed.
    -- Without this capability, the server pushes them.
    if not vim.tbl_get(params.capabilities, "workspace", "diagnostics", "refreshSupport") then
      params.capabilities.textDocument.diagnostic = nil
    end
  end,
}
