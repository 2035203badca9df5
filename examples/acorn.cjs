// What acorn makes of files as ES2022, for `verify_js.py`: a line of JSON for each.
//
//     node acorn.cjs ACORN errors FILE...    its message, or null if the file is valid
//     node acorn.cjs ACORN tokens FILE...    the start and end of each token, in bytes

const fs = require("node:fs");

const [directory, question, ...files] = process.argv.slice(2);
const acorn = require(directory);

function errors(text, options) {
  try {
    acorn.parse(text, options);
    return null;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return error.message;
  }
}

function tokens(text, options) {
  const spans = [];
  let [done, bytes] = [0, 0];
  const inBytes = (offset) => {
    bytes += Buffer.byteLength(text.slice(done, offset));
    done = offset;
    return bytes;
  };
  const onToken = ({ start, end }) => start < end && spans.push([inBytes(start), inBytes(end)]);
  acorn.parse(text, { ...options, onToken });
  return spans;
}

for (const file of files) {
  const sourceType = /\.(mjs|module\.js)$/.test(file) ? "module" : "script";
  const options = { ecmaVersion: 2022, sourceType, allowHashBang: true };
  console.log(JSON.stringify({ errors, tokens }[question](fs.readFileSync(file, "utf8"), options)));
}
