// The list of entries: filtering it, unfolding definitions, and fitting wide formulas.

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const split = (text) => (text ?? "").split(" ").filter(Boolean);
const entries = all(".entry");

// So that "holder" finds Hölder, and "R" finds ℝ.
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const searched = new Map();

function searchText(entry) {
  if (!searched.has(entry)) {
    const shown = "h3, .lean > .declaration, .note, .paper .where, .badge, .finding";
    const parts = [entry.dataset.words, ...all(shown, entry).map((part) => part.textContent)];
    searched.set(entry, folded(parts.join(" ")));
  }
  return searched.get(entry);
}

/** Hides the entries that do not match. Returns the ids of the objects that match, in any chapter. */
function narrowList({ search, filter, chapter }) {
  const words = folded(search).split(/\s+/).filter(Boolean);
  const matched = new Set();
  for (const entry of entries) {
    const { marks, nodes, chapters } = entry.dataset;
    const isMatched =
      (!filter || split(marks).includes(filter)) &&
      words.every((word) => searchText(entry).includes(word));
    if (isMatched) for (const id of split(nodes)) matched.add(id);
    entry.hidden = !isMatched || (chapter !== "" && !split(chapters).includes(chapter));
  }
  for (const section of all("section")) {
    section.hidden = !section.querySelector(".entry:not([hidden])");
  }
  byId("none").hidden = entries.some((entry) => !entry.hidden);
  byId("statements").classList.toggle("narrowed", Boolean(words.length || filter || chapter));
  return matched;
}

/** A copy to show elsewhere. Links keep leading to the original. */
function copyOf(element) {
  const copy = element.cloneNode(true);
  copy.hidden = false;
  for (const each of [copy, ...all("[id], .chosen", copy)]) {
    if (each.id) each.dataset.copy = each.id;
    each.removeAttribute("id");
    each.classList.remove("chosen");
  }
  return copy;
}

/** Copies into a fold every definition under its declarations, the nearest first. */
function unfold(fold) {
  fold.open = true;
  const nearest = fold.querySelector(".nearest");
  if (nearest.hidden) return;
  nearest.hidden = true;
  const own = split(fold.dataset.own);
  const found = new Set(own);
  // Iteration also visits what is added to a set meanwhile.
  for (const id of found) for (const below of split(byId(id).dataset.rests)) found.add(below);
  for (const id of [...found].slice(new Set(own).size)) fold.append(copyOf(byId(id)));
}

/** Marks one element as the place that a link has led to. */
function choose(element, block) {
  for (const other of all(".object.chosen, .declaration.chosen")) other.classList.remove("chosen");
  element.classList.add("chosen");
  element.scrollIntoView({ block });
}

/** Shows a definition within the entry that uses it, so that the reader keeps their place. */
function showDefinition(entry, id) {
  const find = () =>
    all(".declaration", entry).find((each) => (each.dataset.copy ?? each.id) === id);
  if (!find() || find().closest(".rests")) unfold(entry.querySelector(".rests"));
  choose(find(), "nearest");
}

/** Tells the style how wide each display's unbreakable part is, so that it can shrink to fit. */
function fitDisplays(elements) {
  // All are measured before any is changed, as each change would lay the page out again.
  const widths = elements
    .flatMap((element) => all(".display > span", element))
    .map((display) => {
      const widest = Math.max(...[...display.children].map((part) => part.scrollWidth));
      return [display, widest / parseFloat(getComputedStyle(display).fontSize)];
    });
  for (const [display, ems] of widths) {
    if (ems > 12) display.style.setProperty("--ems", ems.toFixed(1));
  }
}

function startList() {
  // Measuring an entry lays it out, so in a long list each waits until it comes near.
  const nearing = new IntersectionObserver(
    (changes) => {
      const near = changes.filter((each) => each.isIntersecting).map((each) => each.target);
      for (const entry of near) nearing.unobserve(entry);
      fitDisplays(near);
    },
    { rootMargin: "100% 0px" },
  );
  const withDisplays = entries.filter((entry) => entry.querySelector(".display"));
  if (document.body.classList.contains("long")) withDisplays.forEach((e) => nearing.observe(e));
  else fitDisplays(withDisplays);
  addEventListener("beforeprint", () => {
    fitDisplays(withDisplays);
    byId("definitions")?.setAttribute("open", "");
  });
  const onToggle = ({ target }) => target.matches(".rests[open]") && unfold(target);
  document.addEventListener("toggle", onToggle, true);
  all(".rests[open]").forEach(unfold);
}
