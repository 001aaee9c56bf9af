local M = {}

function M.show_runtimes()
  local client = vim.lsp.get_clients({ name = "luau_ls", bufnr = 0 })[1]
  if not client then
    vim.notify("luau-ls is not attached to this buffer: see :checkhealth luau_ls", vim.log.levels.WARN)
    return
  end
  client:request("luau-ls/runtimes", { textDocument = vim.lsp.util.make_text_document_params() }, function(err, result)
    if err then
      vim.notify(err.message, vim.log.levels.ERROR)
    elseif #result.runtimes == 0 then
      vim.notify("No runtime is named for this file, and none was detected")
    else
      vim.notify(("Checked for %s, from %s"):format(table.concat(result.runtimes, ", "), (result.reason:gsub('`([^`]+)`', '"%1"'))))
    end
  end)
end

return M
