local function area(width, height
  return width * height
end

for side = 1, 3 do
  if area(side, side) > 4
    print(side)
  end
end
