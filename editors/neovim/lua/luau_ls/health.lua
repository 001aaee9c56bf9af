local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_executable(command)
  if vim.fn.executable(command) == 0 then
    vim.health.error(("`%s` was not found"):format(command), "Run `pipx install .` in a checkout of luau-ls")
    return
  end
  local done = vim.system({ command, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MS)
  if done.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(done.stdout), vim.fn.exepath(command)))
  else
    vim.health.error(("`%s --version` failed: %s"):format(command, done.stderr))
  end
end

function M.check()
  vim.health.start("luau-ls")
  if vim.fn.has("nvim-0.11.2") == 0 then
    vim.health.error("Neovim 0.11.2 or later is needed")
    return
  end

  local cmd = vim.lsp.config.luau_ls.cmd
  if type(cmd) == "table" then
    check_executable(cmd[1])
  end

  if vim.lsp.is_enabled("luau_ls") then
    vim.health.ok("the server is enabled")
  else
    vim.health.warn("the server is not enabled", 'Add `vim.lsp.enable("luau_ls")` to your config')
  end
  if vim.lsp.is_enabled("luau_lsp") then
    vim.health.warn("luau-lsp is enabled too, so each problem will be reported twice")
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "luau_ls" })) do
    vim.health.ok("running for " .. (client.root_dir or "lone files"))
  end

  if require("luau_ls.treesitter").is_built() then
    vim.health.ok("the tree-sitter parser is built")
  else
    vim.health.info("the optional tree-sitter parser is missing or out of date: `:LuauBuildParser` builds it")
  end
end

return M
