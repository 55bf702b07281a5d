// Numbers as people type them. This is text/typed.py for a page without a kernel, and a test holds
// the two to the same results.

const LONGEST_NUMBER = 60;
// The last is the Arabic decimal mark.
const SIGNS = { "−": "-", "–": "-", "—": "-", "‐": "-", "⁄": "/", "÷": "/", "×": "*", "·": "*", "⋅": "*", "٫": "." };
const RAISED = /(?<![a-df-zA-DF-Z⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+/g;
const ONE_SIGN_FRACTION = /[¼-¾⅐-⅞]/g;
const GROUPED = /(?:(?<![\d.,])[1-9]\d{0,2}(?: \d{3})+|[.,]\d{3}(?: \d{3})*(?: \d{1,3}))(?!\d| ?\/ ?\d)/g;
const MIXED = /(?<![\d.,/^e])(\d+) (\d{1,2}) ?\/ ?(\d+)(?![\d.,^e])/g;
const TOKEN = new RegExp(
  String.raw`(?<digits>[\d.,]*\d[\d.,]*)(?:e(?<power>[+-]?\d{1,3}|\([+-]?\d{1,3}\)))?` +
    String.raw`|ln|exp|sqrt|e(?![a-z])|[-+^()√]|[*x/](?=[-+\d.,(√]|ln|exp|sqrt|e(?![a-z]))`,
  "gy",
);
const MEANINGS = { x: "*", e: Math.E };
const UNCLEAR = [
  [/\d \d/, "Is it one number or two? Type one number, such as 2.5, 25 or 2 1/2."],
  [/^[\d.,]+ ?- ?[\d.,]+$/, "Is it a range or a subtraction? Put a subtraction in brackets."],
  [/\/ ?[\d.,]+ ?[*x] ?10 ?\^/, "Is the power of ten part of the divisor? Add brackets."],
  [/log ?[\d(]/, "Which base is meant? Type ln for the natural logarithm."],
];

/** Return what `text` can mean: one number, or two for the likes of "1,200". Or throw why not. */
function readings(text, unit = "") {
  if ([...text].length > LONGEST_NUMBER) throw new Error(`That is too long for a number: the limit is ${LONGEST_NUMBER} characters.`);
  const [quoted, spaced] = [`“${text.trim()}”`, normalized(text)];
  for (const [pattern, question] of UNCLEAR) {
    if (pattern.test(spaced)) throw new Error(`${quoted} is unclear. ${question}`);
  }
  const squeezed = spaced.replaceAll(" ", "");
  const found = [...squeezed.matchAll(TOKEN)];
  const rest = squeezed.slice(found.map(([token]) => token).join("").length);
  if (rest === "%" || isUnit(rest, unit)) {
    const scale = rest === "%" && !unit.includes("%") ? 0.01 : 1;
    const parts = found.map(tokenReadings);
    try {
      return [...new Set([0, -1].map((way) => formulaValue(parts.map((part) => part.at(way)), scale)))];
    } catch {}
  }
  let problem = spaced ? `${quoted} is not a number` : "The box is empty";
  if (unit && /^[-+\d., ]*\d[ a-z]+$/.test(spaced)) problem = `${quoted} is not in the unit asked for (${unit})`;
  throw new Error(`${problem}. Type something like 0.85, 0,85, 8.5e-1 or ln(2)/3.`);
}

/** Every script's digits stand in runs of ten, from zero up. */
function digitValue(digit) {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0) - before - 1))) before++;
  return before % 10;
}

function plainText(text) {
  const signed = [...text.normalize("NFKC")].map((letter) => SIGNS[letter] ?? letter).join("");
  return signed.toLowerCase().replace(/\p{Nd}/gu, digitValue).replace(/\s+/g, " ").trim().replaceAll("**", "^");
}

function normalized(text) {
  return plainText(text.replace(RAISED, "^$&").replace(ONE_SIGN_FRACTION, " $&"))
    .replace(GROUPED, (groups) => groups.replaceAll(" ", ""))
    .replace(MIXED, (mixed, whole, above, below) => (Number(above) < Number(below) ? `(${whole}+${above}/${below})` : mixed));
}

function tokenReadings({ 0: token, groups: { digits, power = "0" } }) {
  if (!digits) return [MEANINGS[token] ?? token];
  return decimals(digits).map((each) => Number(`${each}e${power.replace(/[()]/g, "")}`));
}

function formulaValue(tokens, scale) {
  const value = evaluate(tokens) * scale;
  const isComputed = tokens.length > 2 || scale !== 1 || tokens[0] in FUNCTIONS;
  return isComputed ? rounded(value, 15) : value;
}

function isUnit(text, unit) {
  const [typed, asked] = [text, unit].map((each) => plainText(each).replaceAll(" ", "").replaceAll("/", "per").replace(/^[*x]+/, ""));
  return asked.startsWith(typed) || (["hr", "hrs"].includes(typed) && asked.startsWith("hour"));
}

/** Return the digits with a decimal point and no grouping, in each way that they can be read. */
function decimals(digits) {
  if (/^\d*\.?\d*$/.test(digits)) return [digits];
  const found = /^\d*,\d*$/.test(digits) ? [digits.replace(",", ".")] : [];
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) found.push(digits.replaceAll(",", ""));
  if (/^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(digits)) found.push(digits.replaceAll(".", "").replace(",", "."));
  return found;
}
