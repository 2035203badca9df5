#!/usr/bin/env lua
--[[ A first-in, first-out queue. ]]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new()
  return setmetatable({ first = 1, last = 0 }, Queue)
end

function Queue:push(...)
  for _, item in ipairs { ... } do
    self.last = self.last + 1
    self[self.last] = item
  end
end

function Queue:pop()
  if self.first > self.last then return nil end
  local item = self[self.first]
  self[self.first], self.first = nil, self.first + 1
  return item
end

local queue = Queue.new()
queue:push("größe", [[two
lines]], 0x10 << 2)
print(queue:pop() .. "\n")
