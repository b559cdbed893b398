// Completes MDTO's terms in the SPARQL editor: after `mdto:` it lists the names that hold what has been typed.

const MOST_SHOWN = 12;

function offerCompletion(box) {
  const text = box.closest("form").elements.query;
  const list = box.querySelector("ul");
  const status = box.querySelector("[role=status]");
  const terms = box.dataset.terms.split(" ");
  let typed = "";
  let chosen = 0;

  function matches() {
    const found = text.value.slice(0, text.selectionStart).match(/(?:^|[^\w:-])mdto:(\w*)$/);
    if (!found || text.selectionStart !== text.selectionEnd) return [];
    typed = found[1];
    // A finished term needs no list, so that Enter starts a new line.
    if (terms.includes(typed)) return [];
    const place = (term) => term.toLowerCase().indexOf(typed.toLowerCase());
    const holding = terms.filter((term) => place(term) >= 0);
    return holding.sort((one, other) => Math.sign(place(one)) - Math.sign(place(other))).slice(0, MOST_SHOWN);
  }

  function show(names) {
    list.replaceChildren(...names.map(option));
    list.hidden = !names.length;
    const said = list.hidden ? status.dataset.idle : status.dataset.open;
    if (status.textContent !== said) status.textContent = said;
    choose(0);
  }

  function option(name, number) {
    const item = Object.assign(document.createElement("li"), { id: `completion-${number}`, textContent: name });
    item.setAttribute("role", "option");
    item.addEventListener("mousedown", (event) => {
      event.preventDefault(); // The text keeps the focus.
      complete(name);
    });
    return item;
  }

  function choose(number) {
    const items = [...list.children];
    chosen = (number + items.length) % items.length;
    items.forEach((item, at) => item.setAttribute("aria-selected", at === chosen));
    if (items.length) text.setAttribute("aria-activedescendant", items[chosen].id);
    else text.removeAttribute("aria-activedescendant");
  }

  function complete(name) {
    const caret = text.selectionStart;
    const rest = text.value.slice(caret).match(/^\w*/)[0];
    text.setRangeText(name, caret - typed.length, caret + rest.length, "end");
    show([]);
  }

  const actions = {
    ArrowDown: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - 1),
    Enter: () => complete(list.children[chosen].textContent),
    Tab: () => complete(list.children[chosen].textContent),
    Escape: () => show([]),
  };
  text.addEventListener("keydown", (event) => {
    if (list.hidden || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.key in actions) {
      event.preventDefault();
      actions[event.key]();
    } else if (/^(Arrow|Home|End|Page)/.test(event.key)) show([]);
  });
  text.addEventListener("input", () => show(matches()));
  for (const name of ["blur", "click"]) text.addEventListener(name, () => show([]));
  text.setAttribute("aria-autocomplete", "list");
  text.setAttribute("aria-controls", list.id);
  box.hidden = false;
  show([]);
}

document.querySelectorAll(".completions").forEach(offerCompletion);
