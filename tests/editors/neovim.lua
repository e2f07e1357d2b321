-- Mends, renames and formats main.egg through Neovim's own client, and saves every buffer.

local function ask(method, params)
  local result = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)
  return select(2, next(result)).result
end

local function use()
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics came")
  local problem = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { problem.lnum + 1, problem.col })
  vim.lsp.util.apply_workspace_edit(ask("codeAction", vim.lsp.util.make_range_params(0, "utf-16"))[1].edit, "utf-16")

  vim.fn.search("one")
  local rename = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), { newName = "uno" })
  vim.lsp.util.apply_workspace_edit(ask("rename", rename), "utf-16")

  local formatting = ask("formatting", vim.lsp.util.make_formatting_params())
  vim.lsp.util.apply_text_edits(formatting, vim.api.nvim_get_current_buf(), "utf-16")
end

local worked, reason = pcall(use)
print(reason)
vim.cmd(worked and "wqall" or "cquit")
