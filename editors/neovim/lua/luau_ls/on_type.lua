-- Automatic `end`, and quotes that become backticks. Neovim 0.11 does not ask a server for these edits by itself.

local M = {}

-- The answer is waited for, so that no key comes between the question and its edits.
local PATIENCE_MS = 1000
local SETTING_OF_KEY = { ["\n"] = "autoEnd", ["{"] = "convertQuotes" }

local function is_wanted(client, key)
  local settings, name = client.settings["luau-ls"] or {}, SETTING_OF_KEY[key]
  return vim.tbl_get(settings, "typing", name) == true or settings["typing." .. name] == true
end

local function follow(client, buffer, key)
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.ch, params.options = key, { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo[buffer].expandtab }
  local tick, cursor = vim.b[buffer].changedtick, vim.api.nvim_win_get_cursor(0)
  local answer = client:request_sync("textDocument/onTypeFormatting", params, PATIENCE_MS, buffer)
  if answer and answer.result and #answer.result > 0 and vim.b[buffer].changedtick == tick then
    local is_at_end = answer.result[1].range.start.line == vim.api.nvim_buf_line_count(buffer)
    vim.lsp.util.apply_text_edits(answer.result, buffer, client.offset_encoding)
    if is_at_end and vim.fn.getline("$") == "" then
      -- A line that is added after the last comes with an empty one.
      vim.api.nvim_buf_set_lines(buffer, -2, -1, true, {})
    end
    vim.api.nvim_win_set_cursor(0, cursor)
  end
end

function M.attach(client, buffer)
  local group = vim.api.nvim_create_augroup("luau_ls.on_type." .. buffer, {})
  local line_count, typed = vim.api.nvim_buf_line_count(buffer), nil
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end
  on("InsertEnter", function()
    line_count, typed = vim.api.nvim_buf_line_count(buffer), nil
  end)
  on("InsertCharPre", function()
    typed = vim.v.char
  end)
  on({ "TextChangedI", "TextChangedP" }, function()
    local key = vim.api.nvim_buf_line_count(buffer) == line_count + 1 and "\n" or typed
    if SETTING_OF_KEY[key] and not client:is_stopped() and is_wanted(client, key) then
      follow(client, buffer, key)
    end
    line_count, typed = vim.api.nvim_buf_line_count(buffer), nil
  end)
end

return M
