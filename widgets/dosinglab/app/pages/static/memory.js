// What the browser keeps of a lesson. docs/pages.md has the format.

const config = JSON.parse(document.getElementById("page-config").textContent);

/** The browser's store. If it is blocked or full, a choice holds for one page. */
const kept = {
  get(name) {
    try {
      return localStorage.getItem(`dosinglab-${name}`);
    } catch {
      return null;
    }
  },
  set(name, value) {
    try {
      if (value === null) localStorage.removeItem(`dosinglab-${name}`);
      else localStorage.setItem(`dosinglab-${name}`, value);
    } catch {}
  },
};

const MEMORY_VERSION = 1;
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
// By folder too, since one host may serve several courses, or several students.
const memoryKey = (lesson) => `lesson-${MEMORY_VERSION}:${location.pathname.replace(/[^/]*$/, "")}${lesson}`;

// Who last saved their answers here is kept beside the lessons, under a name that no file can have.
const LEARNER = "/learner";

function storedFor(lesson) {
  try {
    return JSON.parse(kept.get(memoryKey(lesson)));
  } catch {}
}

const recall = (lesson = config.name) => asRecord(storedFor(lesson));

/** Return a lesson's record. Each part has its right type, whatever was stored. */
function asRecord(stored) {
  if (!isObject(stored) || stored.version !== MEMORY_VERSION) stored = {};
  const count = (value) => (Number.isInteger(value) && value > 0 ? value : 0);
  return {
    version: MEMORY_VERSION,
    stage: count(stored.stage),
    done: count(stored.done),
    total: count(stored.total),
    questions: isObject(stored.questions) ? stored.questions : {},
    panels: isObject(stored.panels) ? stored.panels : {},
    folds: Array.isArray(stored.folds) ? stored.folds : [],
    address: typeof stored.address === "string" ? stored.address : "",
  };
}

let leaving = false;

/** Let `change` edit the record. It is read afresh, since another tab may have written to it. */
function remember(change) {
  const record = recall();
  const before = JSON.stringify(record);
  change(record);
  if (!leaving && JSON.stringify(record) !== before) kept.set(memoryKey(config.name), JSON.stringify(record));
}

function forget(lessons) {
  for (const lesson of lessons) kept.set(memoryKey(lesson), null);
  reopen();
}

/** Load the page anew from what is stored. Until then, nothing that it shows is written back. */
function reopen() {
  leaving = true;
  history.scrollRestoration = "manual";
  history.replaceState(null, "", location.pathname);
  location.reload();
}

const namesGiven = new Set();

/** Return the name under which a widget is remembered. Twins on one page get one each. */
function memoryName(id) {
  while (namesGiven.has(id)) id += "+";
  namesGiven.add(id);
  return id;
}

function rememberFolds() {
  const folds = [...document.querySelectorAll(".prose details")];
  const name = (fold) => `${folds.indexOf(fold)} ${fold.querySelector("summary")?.textContent}`;
  const { folds: open } = recall();
  for (const fold of folds) {
    fold.open ||= open.includes(name(fold));
    // Not on "toggle", which printing sends too.
    fold.addEventListener("click", () => {
      setTimeout(remember, 0, (record) => (record.folds = folds.filter((each) => each.open).map(name)));
    });
  }
}
