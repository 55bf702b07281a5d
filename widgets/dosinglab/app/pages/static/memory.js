// What the browser keeps of a lesson. docs/pages.md has the format.

const config = JSON.parse(document.getElementById("page-config").textContent);

/** The browser's store. What it refuses, being blocked or full, is held until the page is left. */
const kept = {
  refused: new Map(),
  get(name) {
    if (this.refused.has(name)) return this.refused.get(name);
    try {
      return localStorage.getItem(`dosinglab-${name}`);
    } catch {
      return null;
    }
  },
  /** Tell whether the browser took the value. */
  set(name, value) {
    try {
      if (value === null) localStorage.removeItem(`dosinglab-${name}`);
      else localStorage.setItem(`dosinglab-${name}`, value);
      this.refused.delete(name);
      return true;
    } catch {
      this.refused.set(name, value === null ? null : String(value));
      return false;
    }
  },
  works: () => kept.set("probe", "x") && kept.set("probe", null),
  names() {
    if (!kept.works()) return [];
    return Object.keys(localStorage).flatMap((key) => key.match(/^dosinglab-(.*)/)?.[1] ?? []);
  },
};

const MEMORY_VERSION = 1;
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
// Binder names each session after its repository, with a random ending: /user/owner-course-x1y2z3/.
const inAnySession = (path) => path.replace(/(\/user\/(?:[^/]*-)?)[^/-]*\//, "$1*/");
const courseFolder = location.pathname.replace(/[^/]*$/, "");
// By folder too, since one host may serve several courses, or several students.
const memoryFolder = config.server?.host?.isBinder ? inAnySession(courseFolder) : courseFolder;
const memoryKey = (lesson) => `lesson-${MEMORY_VERSION}:${memoryFolder}${lesson}`;

// Who last saved their answers here is kept beside the lessons, under a name that no file can have.
const LEARNER = "/learner";

function storedAs(name) {
  try {
    return JSON.parse(kept.get(name));
  } catch {}
}

const storedFor = (lesson) => storedAs(memoryKey(lesson));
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
    exercises: isObject(stored.exercises) ? stored.exercises : {},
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
      setTimeout(remember, 0, (record) => {
        const others = record.folds.filter((each) => each !== name(fold));
        record.folds = fold.open ? [...others, name(fold)] : others;
      });
    });
  }
}
