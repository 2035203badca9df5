// Runs tasks a few at a time. No line ends in a semicolon.
'use strict'

class Pool {
  static #made = 0
  #waiting = []

  constructor({ size = 2, name = `pool ${++Pool.#made}` } = {}) {
    Object.assign(this, { size, name })
  }

  get isIdle() {
    return this.#waiting.length === 0
  }

  add(...tasks) {
    this.#waiting.push(...tasks)
    return this
  }

  async *results() {
    while (!this.isIdle) {
      const batch = this.#waiting.splice(0, this.size)
      yield* await Promise.all(batch.map(async (task) => task?.() ?? 'nothing'))
    }
  }
}

async function main() {
  const pool = new Pool().add(() => 6 / 2 / 3, () => 'a/b'.split(/[/]/), null)
  for await (const result of pool.results()) {
    console.log(`${pool.name}: ${Array.isArray(result) ? `[${result}]` : result}`)
  }
}

main()
