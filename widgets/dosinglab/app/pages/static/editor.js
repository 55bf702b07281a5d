// @ts-check
// A text area for Python code. Enter and Backspace keep the indentation, and Tab still leaves the box.

const INDENT = "    ";

/**
 * Replace the selection as typing does, so that Undo takes it back.
 * @param {string} text
 */
function typeText(text) {
  document.execCommand("insertText", false, text);
}

/**
 * Return the indentation of the line that follows this one.
 * @param {string} line
 */
function indentationAfter(line) {
  const indentation = line.slice(0, line.length - line.trimStart().length);
  if (/^[^#]*[:([{]\s*(#.*)?$/.test(line)) return indentation + INDENT;
  return /^\s*(return|pass|break|continue|raise)\b/.test(line) ? indentation.slice(INDENT.length) : indentation;
}

/**
 * Handle a change that is about to happen. Unlike a key's event, this comes from a phone's keyboard too.
 * @param {InputEvent} event
 */
function keepIndentation(event) {
  const area = /** @type {HTMLTextAreaElement} */ (event.target);
  const { selectionStart: start, selectionEnd: end } = area;
  const line = area.value.slice(0, start).split("\n").at(-1) ?? "";
  if (event.inputType === "insertLineBreak") {
    event.preventDefault();
    typeText(`\n${indentationAfter(line)}`);
  } else if (event.inputType === "deleteContentBackward" && start === end && /^ +$/.test(line)) {
    event.preventDefault();
    area.selectionStart -= line.length % INDENT.length || INDENT.length;
    document.execCommand("delete");
  }
}

/**
 * Copy the code into the element under the text area. That copy sets the height, has the line numbers, and is printed.
 * @param {HTMLTextAreaElement} area
 */
function showLineNumbers(area) {
  area.previousElementSibling?.replaceChildren(...area.value.split("\n").map((line) => make("div", {}, `${line}\n`)));
}
