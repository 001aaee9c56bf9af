-- Indents a line one step further than the line that opened the innermost block or bracket around it.

local M = {}

local CLOSERS = { "end", "else", "elseif", "until", "then" }
local WORD_CHARACTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
-- Where no statement starts at the margin within this many lines, reading starts there anyway.
local MOST_LINES = 500

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local BRACKETS = { ["("] = ")", ["{"] = "}", ["["] = "]" }
local CLOSES = set_of("end until ) } ]")
-- After these, `if` starts a value, which has no `end`.
local BEFORE_VALUE = set_of("= ( { [ , return and or not in until while if elseif + - * / % ^ .. < > #")

--- A line moves left at the `d` of `end`, so it must be looked at again when that becomes `endPos`.
function M.keys()
  local keys = { "0)", "0}", "0]", "!^F", "o", "O" }
  for _, closer in ipairs(CLOSERS) do
    table.insert(keys, "0=" .. closer)
    for character in WORD_CHARACTERS:gmatch(".") do
      table.insert(keys, "0=" .. closer .. character)
    end
  end
  return table.concat(keys, ",")
end

local function after_quoted(text, at)
  local quote = text:sub(at, at)
  repeat
    at = text:find("[\\\n" .. quote .. "]", at + 1) or #text
    local is_escape = text:sub(at, at) == "\\"
    at = is_escape and at + 1 or at
  until not is_escape
  return at + 1
end

--- The words and symbols outside comments, each with its offset. Also whether the text ends inside long brackets.
local function tokens_of(text)
  local tokens, at = {}, text:find("%S")
  while at do
    local level = text:match("^%-%-%[(=*)%[", at) or text:match("^%[(=*)%[", at)
    local is_comment = text:sub(at, at + 1) == "--"
    local token, after = "string", nil
    if level then
      local _, last = text:find("]" .. level .. "]", at, true)
      if not last then
        return tokens, true
      end
      after = last + 1
    elseif is_comment then
      after = text:find("\n", at, true) or #text + 1
    elseif text:find("^[\"'`]", at) then
      after = after_quoted(text, at)
    else
      token = text:match("^[%w_]+", at) or text:match("^%.%.%.?", at) or text:sub(at, at)
      after = at + #token
    end
    if not is_comment then
      table.insert(tokens, { text = token, at = at })
    end
    at = text:find("%S", after)
  end
  return tokens, false
end

--- What is open after the tokens, outermost first. Each has the `line` whose indentation it starts from.
local function open_after(tokens, line_at)
  local open, previous, is_value_branch = {}, nil, false
  -- How many if-expressions await their `else`.
  local values = 0
  -- A line that starts by closing something, as `): number` does, goes on from the line that opened that.
  local line, anchor = nil, nil
  for _, token in ipairs(tokens) do
    local text, top = token.text, open[#open]
    if line_at(token.at) ~= line then
      line = line_at(token.at)
      anchor = line
    end
    local is_in_value = values > 0 and (text == "then" or text == "else" or text == "elseif")
    if text == "if" and (BEFORE_VALUE[previous] or is_value_branch) then
      values = values + 1
    elseif is_in_value then
      values = text == "else" and values - 1 or values
    elseif text == "function" then
      if previous ~= "declare" and not (top and top.word == "declare") then
        table.insert(open, { word = text, line = anchor })
      end
    elseif previous == "declare" and (text == "extern" or text == "class") then
      table.insert(open, { word = "declare", line = anchor })
    elseif text == "do" and top and (top.word == "for" or top.word == "while") then
      top.word = "do"
    elseif BRACKETS[text] or vim.list_contains({ "if", "for", "while", "do", "repeat" }, text) then
      table.insert(open, { word = text, line = anchor })
    elseif CLOSES[text] and top then
      anchor = table.remove(open).line
    end
    previous, is_value_branch = text, is_in_value
  end
  return open, values > 0
end

local function first_line_to_read(number)
  for line = number - 1, math.max(number - MOST_LINES, 1), -1 do
    local text = vim.fn.getline(line)
    if text:find("^local%s") or text:find("^function%s") or text:find("^export%s") then
      return line
    end
  end
  return math.max(number - MOST_LINES, 1)
end

function M.of_line(number)
  local first = first_line_to_read(number)
  local lines = vim.api.nvim_buf_get_lines(0, first - 1, number - 1, true)
  local tokens, is_in_long_text = tokens_of(table.concat(lines, "\n"))
  if is_in_long_text then
    return -1
  end
  local index, line_end = 1, #(lines[1] or "") + 1
  local open, is_in_value = open_after(tokens, function(at)
    while at > line_end do
      index = index + 1
      line_end = line_end + #lines[index] + 1
    end
    return first + index - 1
  end)

  local text, top = vim.fn.getline(number), open[#open]
  local start = text:match("^%s*([%w_]+)") or text:match("^%s*(%S)")
  local is_branch = vim.list_contains(CLOSERS, start) and not is_in_value
  local is_loop_body = start == "do" and top and (top.word == "for" or top.word == "while")
  if top and (CLOSES[start] or is_branch or is_loop_body) then
    return vim.fn.indent(top.line)
  end
  local goes_on = is_in_value or text:find("^%s*[.:|&]") and not text:find("^%s*%.%.%.")
  goes_on = goes_on or (#tokens > 0 and tokens[#tokens].text == "=")
  return (top and vim.fn.indent(top.line) + vim.fn.shiftwidth() or 0) + (goes_on and vim.fn.shiftwidth() or 0)
end

return M
