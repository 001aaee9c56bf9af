-- Uses the grammar and queries of the checkout that this plugin is in.

local M = {}

-- Not "luau": that name belongs to another grammar, whose queries do not fit this one.
local LANGUAGE = "luau_ls"

local this_file = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2))
local checkout = vim.fs.normalize(vim.fs.joinpath(vim.fs.dirname(this_file), "../../../.."))
local sources = vim.fs.joinpath(checkout, "server/grammar/src")
local parser_file = vim.fs.joinpath(vim.fn.stdpath("data"), "luau_ls", "parser.so")

local C_FILES = { vim.fs.joinpath(sources, "parser.c"), vim.fs.joinpath(sources, "scanner.c") }

--- Whether the parser has been built since the grammar last changed.
function M.is_built()
  local built = vim.fn.getftime(parser_file)
  return vim.iter(C_FILES):all(function(file)
    return built >= vim.fn.getftime(file)
  end)
end

function M.build()
  local compiler = vim.env.CC or "cc"
  if vim.fn.executable(compiler) == 0 then
    error(("the C compiler `%s` was not found: install it, or name another in $CC"):format(compiler), 0)
  end
  vim.fn.mkdir(vim.fs.dirname(parser_file), "p")
  -- Other Neovims may have the old file mapped, so it is replaced and never overwritten.
  local fresh = parser_file .. "." .. vim.uv.os_getpid()
  local done = vim.system({ compiler, "-shared", "-fPIC", "-O1", "-I", sources, "-o", fresh, unpack(C_FILES) }):wait()
  if done.code ~= 0 then
    error("the grammar did not compile:\n" .. done.stderr, 0)
  end
  assert(vim.uv.fs_rename(fresh, parser_file))
end

--- Highlights Luau buffers with the parser, and gives its queries to folds and plugins. Does nothing until it is built.
function M.enable()
  if not M.is_built() then
    return
  end
  assert(vim.treesitter.language.add(LANGUAGE, { path = parser_file, symbol_name = "luau" }))
  vim.treesitter.language.register(LANGUAGE, "luau")
  local queries = vim.fs.joinpath(checkout, "queries")
  for file in vim.fs.dir(queries) do
    local name = file:match("^(.*)%.scm$")
    if name then
      vim.treesitter.query.set(LANGUAGE, name, table.concat(vim.fn.readfile(vim.fs.joinpath(queries, file)), "\n"))
    end
  end
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("luau_ls.treesitter", {}),
    pattern = "luau",
    callback = function(event)
      vim.treesitter.start(event.buf, LANGUAGE)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "luau" then
      vim.treesitter.start(buffer, LANGUAGE)
    end
  end
end

return M
