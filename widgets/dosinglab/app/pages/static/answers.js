// A learner's records as one file, to hand in or to take to another browser. docs/answers.md has the
// format, and app/answers reads it too.

const ANSWERS = { format: "dosinglab-answers", version: 2 };
const MOST_ANSWER_BYTES = 1_000_000;
const THIS_LESSON_ONLY = storesPagesApart ? ", of this lesson only," : "";

const actionsOf = (question) => (Array.isArray(question?.actions) ? question.actions : []);
const counted = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;
const answeredIn = (records) =>
  records.flatMap((record) => Object.values(record.questions)).filter((each) => actionsOf(each).length).length +
  records.flatMap((record) => Object.keys(record.exercises)).length;

function storedLearner() {
  const { name, id } = storedFor(LEARNER) ?? {};
  return { name: typeof name === "string" ? name : "", id: typeof id === "string" ? id : "" };
}

function saveAnswers(lessons, name) {
  if (!name) return "Type your name or student id first.";
  const blank = JSON.stringify(asRecord());
  const records = lessons.map((lesson) => [lesson, recall(lesson)]).filter(([, each]) => JSON.stringify(each) !== blank);
  if (!records.length) return `There is nothing to save yet: this ${storesPagesApart ? "lesson has" : "browser remembers"} no answers.`;
  // The id tells a second file of one learner from the file of a namesake.
  const id = storedLearner().id || crypto.getRandomValues(new Uint32Array(2)).join("-");
  kept.set(memoryKey(LEARNER), JSON.stringify({ name, id }));
  const saved = { ...ANSWERS, name, id, saved: new Date().toISOString(), lessons: Object.fromEntries(records) };
  if (storesPagesApart) saved.only = config.name;
  const learner = name.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").slice(0, 40);
  const file = `dosinglab-answers-${learner}${storesPagesApart ? `-${config.name}` : ""}.json`;
  // In ASCII, so that no editor's or mail program's code page can spoil it.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  download(file, new Blob([`${JSON.stringify(saved).replace(/[^ -~]/g, escaped)}\n`], { type: "application/json" }));
  return `Saved ${counted(answeredIn(records.map(([, each]) => each)), "answer")}${THIS_LESSON_ONLY} in ${file}.`;
}

async function readAnswers(file) {
  if (file.size > MOST_ANSWER_BYTES) throw Error("it is larger than 1 MB, which saved answers never are");
  const bytes = new Uint8Array(await file.arrayBuffer());
  // Notepad's "Unicode" is UTF-16, with a mark in front.
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
  let saved;
  try {
    saved = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw Error("it is damaged, or it is not a file of saved answers");
  }
  if (saved?.format !== ANSWERS.format) throw Error("it is not a file of saved answers");
  if (![1, 2].includes(Number(saved.version))) throw Error("it is not of version 1 or 2, which this course reads");
  if (typeof saved.name !== "string" || !isObject(saved.lessons)) throw Error("its name or its lessons are missing");
  return saved;
}

/** Return a record with all the work of both. Of two histories of one question, the longer stays. */
function merged(here, loaded) {
  const longer = Object.entries(loaded.questions).filter(
    ([id, question]) => actionsOf(question).length > actionsOf(here.questions[id]).length,
  );
  // Code in this browser stays, unless only the file's has passed.
  const better = Object.entries(loaded.exercises).filter(([id, each]) => !here.exercises[id] || (each?.passed && !here.exercises[id].passed));
  return {
    ...here,
    stage: Math.max(here.stage, loaded.stage),
    // These two are counted anew when the lesson is next opened.
    done: Math.max(here.done, loaded.done),
    total: here.total || loaded.total,
    questions: { ...here.questions, ...Object.fromEntries(longer) },
    exercises: { ...here.exercises, ...Object.fromEntries(better) },
    panels: { ...loaded.panels, ...here.panels },
    folds: [...new Set([...here.folds, ...loaded.folds])],
    address: here.address || loaded.address,
  };
}

/** Add a file's records to the browser's, and return how many answers it had, or null if told not to. */
function loadAnswers(lessons, saved) {
  const ours = lessons.filter((lesson) => saved.lessons[lesson]?.version === MEMORY_VERSION);
  if (!ours.length) throw Error(storesPagesApart ? "it does not hold this lesson" : "it holds no lesson of this course");
  const { name } = storedLearner();
  const mixes = name !== saved.name && answeredIn(lessons.map((lesson) => recall(lesson)));
  if (mixes && !confirm(`This browser has answers already. Add those of ${saved.name} to them?`)) return null;
  const loaded = ours.map((lesson) => asRecord(saved.lessons[lesson]));
  ours.forEach((lesson, index) => {
    const record = JSON.stringify(merged(recall(lesson), loaded[index]));
    if (!kept.set(memoryKey(lesson), record)) throw Error("this browser's storage is blocked or full");
  });
  kept.set(memoryKey(LEARNER), JSON.stringify({ name: saved.name, id: saved.id }));
  return answeredIn(loaded);
}

function startAnswerFiles(lessons, menu) {
  const form = document.getElementById("save-answers");
  const status = document.getElementById("answers-status");
  const tell = (text) => {
    status.textContent = text;
    status.scrollIntoView({ block: "nearest" });
  };
  form.learner.value = storedLearner().name;
  form.onsubmit = (event) => {
    event.preventDefault();
    tell(saveAnswers(lessons, form.learner.value.trim()));
  };
  async function onchange() {
    const [file] = chooser.files;
    if (!file) return;
    try {
      const count = loadAnswers(lessons, await readAnswers(file));
      if (count === null) tell("Nothing was loaded.");
      else {
        // The page is about to be loaded anew, so the news waits for it.
        kept.set("news", `Loaded ${counted(count, "answer")}${THIS_LESSON_ONLY} from ${file.name}.`);
        reopen();
      }
    } catch ({ message }) {
      tell(`${file.name} could not be loaded: ${message}.`);
    }
    chooser.value = "";
  }
  const chooser = make("input", { type: "file", accept: ".json,.txt", hidden: "", onchange });
  form.append(chooser);
  document.getElementById("load-answers").onclick = () => chooser.click();
  for (const offer of document.querySelectorAll(".offer-saving")) {
    offer.onclick = (event) => {
      // A click outside the menu would close it.
      event.stopPropagation();
      menu.open = true;
      form.learner.focus();
    };
  }
  const news = kept.get("news");
  if (news) {
    kept.set("news", null);
    menu.open = true;
    tell(news);
  }
}
