// @ts-check
// A lesson's coding exercise; lesson.html has its box. The code runs in a worker of its own, and only on Run.
// So Stop can end that worker, and no code of a learner's can reach the panels or the server.

const LONGEST_CODE = 10_000;

/** @param {HTMLElement} box */
function startExercise(box) {
  /** @type {(selector: string) => any} */
  const part = (selector) => box.querySelector(selector);
  const [area, runButton, stopButton, bar] = ["textarea", ".dl-run", ".dl-stop", "progress"].map(part);
  const [printed, errorText, verdictText] = [".dl-printed", ".dl-error", ".dl-verdict"].map(part);
  const { id, check, setup } = JSON.parse(part("script").textContent);
  const name = memoryName(id);
  /** @type {{worker: PythonWorker, isReady: Promise<void>} | null} */
  let session = null;

  /** @param {"idle" | "running" | "passed" | "failed"} state */
  function showState(state, verdict = "", error = "") {
    box.dataset.state = state;
    box.removeAttribute("data-edited");
    verdictText.textContent = verdict;
    errorText.textContent = error;
    if (state !== "running" && document.activeElement === stopButton) runButton.focus();
    stopButton.disabled = state !== "running";
  }

  /** @param {string} reason */
  function stop(reason) {
    session?.worker.stop();
    session = null;
    if (box.dataset.state === "running") showState("idle", reason);
  }

  /** Start Python and run the lesson's own code, if that has not been done. */
  function prepare() {
    if (session || !config.python) return session;
    const worker = new PythonWorker();
    /** @param {string} reason */
    const breakDown = (reason) => session?.worker === worker && stop(`Python could not go on in this browser: ${reason}.`);
    async function load() {
      await worker.start((text) => printed.append(text), breakDown, (share) => (bar.value = 0.9 * share));
      for (const source of setup) await worker.ask("run", { source });
    }
    session = { worker, isReady: load() };
    session.isReady.catch(({ message }) => breakDown(message));
    return session;
  }

  async function run() {
    const code = area.value;
    if (box.dataset.state === "running" || code.length > LONGEST_CODE) return;
    const mine = prepare();
    if (!mine) return showState("idle", "This page has no Python to run your code. You can do the exercise in JupyterLab.");
    printed.replaceChildren();
    showState("running", "Starting Python…");
    await mine.isReady.catch(() => {});
    if (session !== mine) return;
    bar.value = 1;
    showState("running", "Running…");
    const { verdict, passed, error } = await mine.worker.ask("attempt", { code, check });
    showState(passed ? "passed" : "failed", verdict, error);
    box.toggleAttribute("data-edited", area.value !== code);
    if (passed) store({ passed });
    // The result may lie below the screen. A reader who has gone elsewhere is left there.
    if (box.contains(document.activeElement) && box.getBoundingClientRect().bottom > 0) bringIntoSight(verdictText.parentElement, runButton);
  }

  /** @param {{passed?: boolean}} result A pass stays, so that the learner can go on to try other code. */
  function store(result = {}) {
    showLineNumbers(area);
    if (area.value.length > LONGEST_CODE) return showState("idle", "This code has over 10,000 characters, so it is not run and not remembered.");
    remember((/** @type {any} */ record) => {
      record.exercises[name] = { code: area.value, passed: record.exercises[name]?.passed === true, ...result };
    });
  }

  function showStored() {
    const { code, passed } = recall().exercises[name] ?? {};
    area.value = typeof code === "string" ? code : area.defaultValue;
    if (passed === true && !verdictText.textContent) showState("idle", "You passed this exercise earlier.");
    showLineNumbers(area);
  }

  area.addEventListener("beforeinput", keepIndentation);
  area.addEventListener("focus", prepare);
  area.addEventListener("input", () => {
    box.setAttribute("data-edited", "");
    store();
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  runButton.onclick = run;
  stopButton.onclick = () => stop("Stopped. Your code is kept.");
  part(".dl-restart").onclick = () => {
    area.focus();
    area.select();
    typeText(area.defaultValue);
  };
  // Another tab may have changed the code. The tab that the learner types in keeps its own.
  addEventListener("storage", () => (document.hasFocus() && document.activeElement === area) || showStored());
  showStored();
}
