-- A user's first minutes in a real Neovim. `editors/ci` runs it, with a copy of examples/unguarded as its argument.

local PATIENCE_MS = 60000

local passed = 0

local function step(name, action)
  action()
  passed = passed + 1
  io.write("ok: ", name, "\n")
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "timed out waiting for " .. what)
end

local function expect(text, part)
  assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text))
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "tx", false)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function problems(buffer)
  return vim.diagnostic.get(buffer, { severity = { min = vim.diagnostic.severity.WARN } })
end

vim.o.showmode = false
vim.cmd.cd(arg[1])
vim.lsp.enable("luau_ls")
vim.cmd.edit("main.luau")
local main = vim.api.nvim_get_current_buf()

step("the unportable access is reported", function()
  wait_for("a diagnostic", function()
    return #problems(main) == 1
  end)
  assert(problems(main)[1].lnum + 1 == vim.fn.line("$"))
  expect(problems(main)[1].message, "seal")
end)

step("the runtimes are shown", function()
  local shown
  vim.notify = function(message)
    shown = message
  end
  vim.cmd.LuauRuntimes()
  wait_for("the runtimes", function()
    return shown ~= nil
  end)
  expect(shown, "eryx")
  expect(shown, "luau-ls.toml")
end)

step("hover describes _RUNTIME", function()
  type_keys("G0f_K")
  wait_for("a hover", function()
    return vim.b[main].lsp_floating_preview ~= nil
  end)
  local window = vim.b[main].lsp_floating_preview
  expect(text_of(vim.api.nvim_win_get_buf(window)), "name")
  vim.api.nvim_win_close(window, true)
end)

step("completion offers its fields", function()
  type_keys("GIif _RUNTIME. <Esc>")
  local client = vim.lsp.get_clients({ bufnr = main })[1]
  local where = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local result = client:request_sync("textDocument/completion", where, PATIENCE_MS, main).result
  local labels = vim.tbl_map(function(item)
    return item.label
  end, result.items or result)
  assert(vim.list_contains(labels, "name"), vim.inspect(labels))
end)

step("the guard clears the diagnostic", function()
  type_keys('GI<C-o>f.<Right>name == "seal" then<End> end<Esc>')
  expect(text_of(main), 'if _RUNTIME.name == "seal" then print(_RUNTIME.extra.jit) end')
  wait_for("the diagnostic to go", function()
    return #problems(main) == 0
  end)
end)

step("a rename changes each use", function()
  type_keys("Golocal began = os.clock(); print(began)<Esc>h")
  vim.lsp.buf.rename("start")
  wait_for("the new name", function()
    return vim.fn.getline("$") == "local start = os.clock(); print(start)"
  end)
  type_keys("dd")
end)

step("an unsaved edit reaches an importer", function()
  vim.fn.writefile({ "return 1" }, "size.luau")
  vim.fn.writefile({ "--!strict", 'local _size: number = require("./size")' }, "user.luau")
  vim.cmd.edit("user.luau")
  local user = vim.api.nvim_get_current_buf()
  vim.cmd.edit("size.luau")
  type_keys('$s"é😀"<Esc>')
  wait_for("an error in the importer", function()
    return #problems(user) == 1
  end)
  expect(problems(user)[1].message, "number")
end)

local modules = vim.fs.joinpath(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), "modules")
for name in vim.fs.dir(modules) do
  step(name .. " is typed with no indentation, and gets it", function()
    local lines = vim.fn.readfile(vim.fs.joinpath(modules, name))
    local keys = vim.iter(lines):map(vim.trim):join("\r")
    vim.cmd.edit(name)
    vim.api.nvim_feedkeys("i" .. keys .. vim.keycode("<Esc>"), "tx", false)
    assert(text_of(0) == table.concat(lines, "\n"), text_of(0))
  end)
end

step("values, declarations and chains are indented", function()
  local text = table.concat({
    "declare extern type A with",
    "\tfunction f(self): ()",
    "end",
    "do",
    "\tlocal a = if b then 'end\\'' else if c then [[ ( ]] else 2",
    "\tlocal d = if b",
    "\t\tthen 1",
    "\t\telse 2",
    "\tif",
    "\t\ta",
    "\tthen",
    "\t\tf({",
    "\t\t\t1,",
    "\t\t})",
    "\t\t\t:next()",
    "\telse",
    "\t\tif d then return end",
    "\tend",
    "end",
  }, "\n")
  vim.cmd.edit("shapes.luau")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text:gsub("\t", ""), "\n"))
  vim.cmd("silent normal! gg=G")
  assert(text_of(0) == text, text_of(0))
end)

step("blocks are closed and quotes converted, once that is set", function()
  -- Insert mode's events wait for a pause in the keys, which only another Neovim can be given.
  local plugin = vim.fs.joinpath(modules, "../../neovim")
  local command = { vim.v.progpath, "--clean", "--headless", "--embed", "-n", "--cmd", "set runtimepath+=" .. plugin }
  local other = vim.fn.jobstart(command, { rpc = true })
  local function run(code)
    return vim.rpcrequest(other, "nvim_exec_lua", code, {})
  end
  run([[
    vim.lsp.config("luau_ls", { settings = { ["luau-ls"] = { typing = { autoEnd = true, convertQuotes = true } } } })
    vim.lsp.enable("luau_ls")
    vim.cmd.edit("closed.luau")
  ]])
  local function type_to_get(keys, text)
    vim.rpcrequest(other, "nvim_input", keys)
    wait_for(text, function()
      return run("return table.concat(vim.fn.getline(1, '$'), '\\n')") == text
    end)
  end
  type_to_get("ido", "do")
  wait_for("the server's first answer", function()
    return run("return #vim.diagnostic.get(0) > 0")
  end)
  type_to_get("<CR>", "do\n\t\nend")
  type_to_get("if a then<CR>", "do\n\tif a then\n\t\t\n\tend\nend")
  type_to_get('b = "is {', "do\n\tif a then\n\t\tb = `is {\n\tend\nend")
  type_to_get("a}`", "do\n\tif a then\n\t\tb = `is {a}`\n\tend\nend")
  vim.fn.jobstop(other)
end)

step("the parser builds and its queries highlight", function()
  vim.cmd.buffer(main)
  vim.cmd.LuauBuildParser()
  assert(not vim.treesitter.get_parser(main):parse(true)[1]:root():has_error())
  expect(vim.inspect(vim.treesitter.get_captures_at_pos(main, vim.fn.line("$") - 1, 0)), "keyword")
  for _, name in ipairs({ "highlights", "locals", "folds", "indents", "tags" }) do
    assert(vim.treesitter.query.get("luau_ls", name), name)
  end
end)

step("the health check passes", function()
  vim.cmd.checkhealth("luau_ls")
  local report = text_of(0)
  expect(report, "running for")
  assert(not report:find("ERROR") and not report:find("WARNING"), report)
end)

io.write(("neovim: %d passed, 0 failed\n"):format(passed))
