import ts from "typescript";

const CHECK = /^\/\/ (?:=> (?<value>.+)|throws (?<name>\w*Error)(?:: (?<message>.+))?)$/;

/** The expression that a statement shows to the reader. */
function shownBy(statement) {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.at(-1).initializer;
  if (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement)) return statement.expression;
}

/** The text to put before and after parts of `statement`, as [position, text] pairs. */
function insertionsFor(statement, id, { value, name, message = "" }) {
  const around = (first, last, open, close) => [
    [first.getStart(), open],
    [last.getEnd(), close],
  ];
  if (name) {
    const expected = JSON.stringify([name, message]);
    const close = `; __sample.threw(${id}, ${expected}) } catch (error) { __sample.threw(${id}, ${expected}, error) }`;
    return around(statement, statement, "try { ", close);
  }
  const shown = shownBy(statement);
  const isLog = ts.isCallExpression(shown) && /^console\.\w+$/.test(shown.expression.getText());
  const parts = isLog ? shown.arguments : [shown];
  return around(parts[0], parts.at(-1), `__sample.equal(${id}, [`, `], [${value}\n])`);
}

/** Turns each `// => value` and `// throws Name` into a call of the harness. Returns the code and the checks' ids. */
export function instrument({ code, extension, line }) {
  const file = ts.createSourceFile(`sample.${extension}`, code, ts.ScriptTarget.Latest, true);
  const checks = [];
  const insertions = [];
  (function visit(node) {
    const comment = shownBy(node) && ts.getTrailingCommentRanges(code, node.end)?.[0];
    const check = comment && CHECK.exec(code.slice(comment.pos, comment.end).trim());
    if (check) {
      const id = line + 1 + file.getLineAndCharacterOfPosition(node.end).line;
      checks.push(id);
      insertions.push(...insertionsFor(node, id, check.groups));
    }
    ts.forEachChild(node, visit);
  })(file);

  code.split("\n").forEach((text, index) => {
    if (/\/\/\s*(=>|throws \w*Error)/.test(text) && !checks.includes(line + 1 + index))
      throw new Error(`The check on line ${line + 1 + index} is malformed, or does not follow a statement on its line`);
  });
  for (const [at, text] of insertions.sort(([a], [b]) => b - a)) code = code.slice(0, at) + text + code.slice(at);
  return { code, checks };
}
