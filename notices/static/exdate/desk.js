// Conveniences for the desk. Every page works without them.
"use strict";

const all = (root, selector) => [...root.querySelectorAll(selector)];

// When the page is built again after Back or Forward, and the browser has refilled its boxes.
function onReturn(act) {
  const isReturn = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  if (isReturn) addEventListener("pageshow", act, { once: true });
}

// A bar of work that a worker is doing, which is hidden while none is.
function showHeadway(line, headway) {
  line.hidden = !headway;
  if (!headway) return;
  Object.assign(line.querySelector("progress"), { max: headway.total || 1, value: headway.done });
  line.querySelector("span").textContent = headway.sentence;
}

// Reload when something has happened, but never under someone's hands.
function reloadOnNews(page) {
  const isTouched = (box) => (box.type === "checkbox" ? box.checked !== box.defaultChecked : box.value !== box.defaultValue);
  const isBusy = () => all(page, "input:not([type=hidden]), textarea").some(isTouched);
  // A reload would cancel a click whose answer is on its way. A download also counts as leaving, hence the limit.
  let leftAt = 0;
  addEventListener("beforeunload", () => (leftAt = Date.now()));
  const isLeaving = () => Date.now() - leftAt < 30000;
  const bars = all(page, "[data-work]");
  const query = new URLSearchParams(bars.map((line) => ["work", line.dataset.work]));
  const address = bars.length ? `${page.dataset.pulseUrl}?${query}` : page.dataset.pulseUrl;
  const look = async () => {
    try {
      const news = document.hidden ? null : await (await fetch(address)).json();
      if (news) bars.forEach((line) => showHeadway(line, news.work[line.dataset.work]));
      if (news && String(news.last) !== page.dataset.pulse && !isBusy() && !isLeaving()) return location.reload();
    } catch {
      // The server is restarting, or the login has ended. The next look will tell.
    }
    setTimeout(look, bars.some((line) => !line.hidden) ? 1000 : 3000);
  };
  setTimeout(look, 2000);
}

// Show only the fields of each part's kind, and say the terms back.
function editTerms(terms) {
  const form = terms.closest("form");
  const parts = all(terms, "[data-part]");
  const kindOf = (part) => part.querySelector("select").value;
  const addPart = terms.querySelector("[data-add-part]");
  const answer = terms.querySelector("[data-read-back]");
  let asked = 0;

  const showFields = () => {
    for (const part of parts) {
      part.dataset.scripted = "";
      for (const group of all(part, "[data-kind]")) group.hidden = group.dataset.kind !== kindOf(part);
    }
    for (const extra of all(form, "[data-for-kinds]")) {
      const isNeeded = parts.some((part) => extra.dataset.forKinds.split(" ").includes(kindOf(part)));
      extra.hidden = !isNeeded && !extra.querySelector(".errorlist");
    }
    for (const more of all(form, "[data-open-for]")) {
      more.open ||= parts.some((part) => kindOf(part) === more.dataset.openFor);
    }
    addPart.hidden = parts.every((part) => !part.hidden);
  };
  const readBack = async () => {
    const question = ++asked;
    const body = new FormData(form);
    body.delete("attachment");
    if (terms.dataset.company) body.set("company", terms.dataset.company);
    const { sentences } = await (await fetch(terms.dataset.readBackUrl, { method: "POST", body })).json();
    if (question !== asked) return;
    answer.replaceChildren(...sentences.map((text) => Object.assign(document.createElement("p"), { textContent: text })));
    answer.hidden = !sentences.length;
  };

  const start = () => {
    parts.forEach((part, place) => (part.hidden = place > 0 && !kindOf(part)));
    showFields();
    readBack();
  };

  addPart.addEventListener("click", () => {
    const next = parts.find((part) => part.hidden);
    next.hidden = false;
    next.querySelector("select").focus();
    showFields();
  });
  let pause;
  form.addEventListener("input", () => {
    showFields();
    clearTimeout(pause);
    pause = setTimeout(readBack, 250);
  });
  start();
  onReturn(() => setTimeout(start));
}

// After Back, a browser refills every box but those for which it must suggest nothing, such as prices.
function keepFigures() {
  const figures = "form input[name][autocomplete=off]";
  // The home page has a box of the same name for each event, so the form's address is part of the key.
  const keyOf = (box) => `${box.form.getAttribute("action")} ${box.name}`;
  const typed = {};
  document.addEventListener("input", ({ target }) => {
    if (!target.matches(figures)) return;
    typed[keyOf(target)] = target.value;
    history.replaceState({ typed }, "");
  });
  onReturn(() => {
    Object.assign(typed, history.state?.typed);
    for (const box of all(document, figures)) box.value = typed[keyOf(box)] ?? box.value;
  });
}

// A browser refills the boxes of a folded section, but leaves it folded.
function unfoldTyped() {
  for (const box of all(document, "form details :is(input:not([type=hidden]), textarea), details form textarea")) {
    if (box.type !== "checkbox" && box.value !== box.defaultValue) box.closest("details").open = true;
  }
}

// Bring an original's marks into view, and light up the words behind the field in hand.
function followMarks(original) {
  const marks = all(original, "mark");
  const scrollTo = (mark) => mark && (original.scrollTop = mark.offsetTop - original.clientHeight / 2);
  const start = () => scrollTo(marks.findLast((mark) => /-(?!kind|currency)/.test(mark.dataset.fields)) ?? marks[0]);
  original.closest("details")?.addEventListener("toggle", start);
  start();
  document.addEventListener("focusin", ({ target }) => {
    const field = target.closest("[data-field]")?.dataset.field.replace(/^company$/, "isin");
    const own = marks.filter((mark) => mark.dataset.fields.split(" ").includes(field));
    marks.forEach((mark) => mark.classList.toggle("in-focus", own.includes(mark)));
    scrollTo(own[0]);
  });
}

// One of two readings goes into the form with a click.
function offerReading(button) {
  const boxes = all(button.form, `[data-field="${CSS.escape(button.dataset.fill)}"] input`);
  const box = boxes.find((one) => !one.closest("[hidden]") && !one.value);
  button.hidden = !box;
  button.addEventListener("click", () => {
    box.value = button.value;
    box.focus();
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

keepFigures();
onReturn(() => setTimeout(unfoldTyped));
all(document, "[data-pulse]").forEach(reloadOnNews);
all(document, "[data-terms]").forEach(editTerms);
all(document, "pre.original").forEach(followMarks);
all(document, "[data-fill]").forEach(offerReading);
for (const form of all(document, "form[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}
for (const box of all(document, "[data-tick-all]")) {
  box.hidden = false;
  box.addEventListener("change", () => all(box.form, "tbody [type=checkbox]").forEach((one) => (one.checked = box.checked)));
}
