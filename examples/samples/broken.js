function total(items) {
  let sum = 0
  for (const { price, count } of items {
    sum += price * count
  }
  return sum
}

const order = [
  { price: 3, count: 2 }
  { price: 5, count: 1 },
]

console.log(`total: ${total(order)}`)
