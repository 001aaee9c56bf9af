vim.filetype.add({
  extension = { luau = "luau" },
  filename = { [".luaurc"] = "jsonc" },
})
