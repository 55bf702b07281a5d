// @ts-check
// The value of a short formula, such as ln(2)/0.00173. This is text/arithmetic.py for a page.

/** @type {Record<string, (value: number) => number>} */
const FUNCTIONS = { ln: Math.log, exp: Math.exp, sqrt: Math.sqrt, "√": Math.sqrt };

/**
 * Return the value of numbers, brackets, + - * / ^ and the FUNCTIONS, with the usual precedence.
 * A formula that is malformed, or has no finite value, throws.
 * @param {(number | string)[]} tokens
 */
function evaluate(tokens) {
  const left = [...tokens];

  /**
   * Remove and return the next token, if it is one of the `wanted`.
   * @param {(number | string)[]} wanted
   */
  const take = (...wanted) => (wanted.includes(left[0]) ? left.shift() : undefined);

  /** @param {number} value */
  function finite(value) {
    if (!Number.isFinite(value)) throw new Error("the formula has no value");
    return value;
  }

  /** @returns {number} */
  function sum() {
    let value = product();
    for (let sign = take("+", "-"); sign; sign = take("+", "-")) {
      value = finite(sign === "+" ? value + product() : value - product());
    }
    return value;
  }

  function product() {
    let value = signedPower();
    for (let sign = take("*", "/"); sign; sign = take("*", "/")) {
      value = finite(sign === "*" ? value * signedPower() : value / signedPower());
    }
    return value;
  }

  /** @returns {number} */
  function signedPower() {
    const sign = take("+", "-");
    let value = operand();
    if (take("^")) value = finite(value ** signedPower());
    return sign === "-" ? -value : value;
  }

  /** @returns {number} */
  function operand() {
    const token = left.shift() ?? "";
    if (typeof token === "number") return finite(token);
    if (token in FUNCTIONS) return finite(FUNCTIONS[token](operand()));
    if (token === "(") {
      const value = sum();
      if (take(")")) return value;
    }
    throw new Error("a number or a bracket is missing");
  }

  const value = sum();
  if (left.length) throw new Error("the formula goes on after its end");
  return value;
}
