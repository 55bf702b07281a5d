// @ts-check
// Where a browser's storage can lose answers, and what the page tells the learner about it.

/** Firefox gives each file on a disk a storage of its own. */
const storesPagesApart = location.protocol === "file:" && navigator.userAgent.includes("Firefox/");

/** Return how this browser may lose the answers, or nothing if no such way is known. */
function storageRisk() {
  if (!kept.works()) return "This browser does not let the course store anything. Your answers are lost when you leave this page.";
  if (config.server?.host?.isBinder) {
    return "Binder may open your next session at another web address, where these answers will be missing.";
  }
  // Safari's engine, which is in other browsers on an iPhone too.
  if (navigator.vendor.startsWith("Apple")) return "This browser may delete your answers after a week without a visit to the course.";
  return "";
}

function startStorageWarnings() {
  const risk = storageRisk();
  for (const warning of document.querySelectorAll(".storage-warning")) {
    warning.toggleAttribute("hidden", !risk);
    warning.prepend(`${risk} `);
  }
  document.getElementById("pages-apart")?.toggleAttribute("hidden", !storesPagesApart);
  document.getElementById("forget-all")?.toggleAttribute("hidden", storesPagesApart);
}

/** Bring in the records that are stored under the names of single Binder sessions. */
function adoptEarlierSessions() {
  if (!config.server?.host?.isBinder) return;
  for (const name of kept.names()) {
    const shared = inAnySession(name);
    if (shared === name || !shared.startsWith(memoryKey(""))) continue;
    const lesson = shared.slice(memoryKey("").length);
    const earlier = storedAs(name);
    const record = lesson === LEARNER ? (storedFor(LEARNER) ?? earlier) : merged(recall(lesson), asRecord(earlier));
    if (kept.set(shared, JSON.stringify(record))) kept.set(name, null);
  }
}
