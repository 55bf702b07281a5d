// One run of the branching process, event by event, in a round dish. The rates are the core's.

const MOST_EVENTS = 300_000;

/** Return a function that gives numbers between 0 and 1: Lehmer's generator. */
function randomNumbers(seed) {
  let state = 1 + (seed * 1_000_003) % 2_147_483_646;
  const next = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  for (let i = 0; i < 5; i++) next();
  return next;
}

/** Return `room` places in the unit disc, as a sunflower's seeds lie. */
function placesInDish(room) {
  const turn = Math.PI * (3 - Math.sqrt(5));
  return Array.from({ length: room }, (_, i) => {
    const radius = Math.sqrt((i + 0.5) / room);
    return { x: radius * Math.cos(i * turn), y: radius * Math.sin(i * turn) };
  });
}

/**
 * Start a run of a Dish of scene.py. `living[state]` lists the places of its cells. `stopped` is
 * "full" or "busy" if it cannot go on, and `time` is how far it has come.
 */
function culture({ times, levels, rates, cells, seed }, places) {
  const random = randomNumbers(seed);
  const free = [...places];
  /** Take an item out of a list whose order does not matter. */
  function take(list, index) {
    const item = list[index];
    list[index] = list.at(-1);
    list.pop();
    return item;
  }
  const anyOf = (list) => Math.floor(random() * list.length);
  const living = cells.map((count) => Array.from({ length: count }, () => take(free, anyOf(free))));

  function takeNearest({ x, y }) {
    let [nearest, least] = [0, Infinity];
    free.forEach((place, index) => {
      const distance = (place.x - x) ** 2 + (place.y - y) ** 2;
      if (distance < least) [nearest, least] = [index, distance];
    });
    return take(free, nearest);
  }

  let [piece, events, lastEvent] = [0, 0, times[0]];
  // A chance for each of birth, death and switching, in each state.
  const chances = () => rates[levels[piece]].flatMap((pair) => [pair[0] * living[0].length, pair[1] * living[1].length]);
  const sum = (numbers) => numbers.reduce((total, each) => total + each);
  const nextEvent = () => lastEvent - Math.log(random()) / sum(chances());
  let due = nextEvent();

  function happen(onevent) {
    const weights = chances();
    let [drawn, index] = [random() * sum(weights), 0];
    while (drawn >= weights[index] && index < 5) drawn -= weights[index++];
    const [kind, state] = [["birth", "death", "switch"][Math.floor(index / 2)], index % 2];
    const chosen = anyOf(living[state]);
    const place = living[state][chosen];
    if (kind === "birth") {
      living[state].push(takeNearest(place));
      onevent(kind, living[state].at(-1), place);
      return;
    }
    (kind === "death" ? free : living[1 - state]).push(take(living[state], chosen));
    onevent(kind, place, place);
  }

  const run = {
    living,
    time: times[0],
    stopped: "",
    /** Go on to a time. The run is the same, however this is cut into frames. */
    advanceTo(time, onevent = () => {}) {
      while (!run.stopped && Math.min(due, times[piece + 1]) <= time) {
        if (due < times[piece + 1]) {
          happen(onevent);
          lastEvent = due;
          run.stopped = !free.length ? "full" : ++events > MOST_EVENTS ? "busy" : "";
        } else if (piece + 1 < levels.length) {
          // A waiting time has no memory, so it can be drawn anew when the dose changes.
          lastEvent = times[++piece];
        } else break;
        due = nextEvent();
      }
      run.time = run.stopped ? lastEvent : time;
    },
    level: () => levels[piece],
  };
  return run;
}
