// Numbers as people type them. This is text/typed.py for a page without a kernel, and a test holds
// the two to the same results.

const LONGEST_NUMBER = 60;
const DIGITS = String.raw`[\d.,]*\d[\d.,]*`;
const NUMBER_FORM = new RegExp(
  String.raw`^(?<sign>[+-]?)(?<digits>${DIGITS})(?:(?:e|[x×*·]10(?:\^|\*\*))\(?(?<power>[+-]?\d{1,3})\)?)?` +
    String.raw`(?:/(?<divisor>${DIGITS}))?(?<rest>.*)$`,
);

/** Return what `text` can mean: one number, or two for the likes of "1,200". Or throw why not. */
function readings(text, unit = "") {
  if ([...text].length > LONGEST_NUMBER) throw new Error(`That is too long for a number: the limit is ${LONGEST_NUMBER} characters.`);
  const plain = squeezed(text.trim().replace(/[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+$/, "^$&")).replace(/^([+-]?)10\^/, (_, sign) => `${sign}1e`);
  const match = NUMBER_FORM.exec(plain)?.groups;
  if (match && (match.rest === "%" || isUnit(match.rest, unit))) {
    const power = Number(match.power ?? 0) - (match.rest === "%" && !unit.includes("%") ? 2 : 0);
    const divisors = decimals(match.divisor ?? "1").map(Number).filter(Boolean);
    const found = decimals(match.digits).flatMap((digits) => divisors.map((by) => Number(`${match.sign}${digits}e${power}`) / by));
    if (found.length && found.every(Number.isFinite)) return found;
  }
  let problem = plain ? `“${text.trim()}” is not a number` : "The box is empty";
  if (match && /^\p{L}+$/u.test(match.rest) && unit) problem = `“${text.trim()}” is not in the unit asked for (${unit})`;
  throw new Error(`${problem}. Type something like 0.85, 0,85 or 8.5e-1.`);
}

function squeezed(text) {
  return text.normalize("NFKC").replace(/[−–—‐]/g, "-").replaceAll("⁄", "/").replace(/\s/g, "").toLowerCase();
}

function isUnit(text, unit) {
  const [typed, asked] = [text, unit].map((each) => squeezed(each).replaceAll("/", "per").replace(/^[×x]+/, ""));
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
