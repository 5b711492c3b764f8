-- Uses each main feature once, and writes what it saw to $SEEN as JSON.
local seen = {}

local function wait(what, holds)
  assert(vim.wait(30000, holds, 20), "waited in vain for " .. what)
end

local function go(file, pattern)
  vim.cmd("hide edit " .. file)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function errors()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  return vim.tbl_map(function(each) return each.code end, found)
end

local function session()
  go("main.tex", "thm:grows")
  wait("the server", function() return #vim.lsp.get_active_clients() > 0 end)

  vim.lsp.buf.hover()
  wait("the hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local popup = vim.api.nvim_list_wins()[2]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, false)
  seen.hover = table.concat(lines, "\n")
  vim.api.nvim_win_close(popup, true)

  vim.lsp.buf.definition()
  wait("the jump", function() return vim.fn.expand("%:e") == "lean" end)
  seen.definition = vim.fn.getline("."):sub(vim.fn.col("."))

  vim.cmd("normal! ciwself_le")
  go("span.yaml", "Sq.le_square")
  wait("the error", function() return #errors() > 0 end)
  seen.errors = errors()

  vim.ui.select = function(items, options, choose)
    seen.fix = options.format_item(items[1])
    choose(items[1])
  end
  vim.lsp.buf.code_action()
  wait("the fix", function() return #errors() == 0 end)
  vim.cmd("wall")
  wait("the lock", function()
    return table.concat(vim.fn.readfile("span.lock")):find("Sq.self_le") ~= nil
  end)
end

vim.schedule(function()
  seen.failure = select(2, pcall(session))
  vim.fn.writefile({ vim.fn.json_encode(seen) }, vim.env.SEEN)
  vim.cmd("qall!")
end)
