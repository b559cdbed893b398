// Conveniences only: every page works without this file. The words it shows come from the page, in its language.

const words = document.body.dataset;

function announce(text) {
  document.getElementById("page-status").textContent = text;
}

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

async function fetchPage(url, options) {
  const response = await fetch(url, { ...options, headers: { Accept: "text/html" } });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Copying

function offerCopy(box) {
  const source = box.querySelector("code");
  const button = element("button", { type: "button", className: "button quiet small" }, words.copy);
  button.setAttribute("aria-label", `${words.copy}: ${box.dataset.name}`);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      // The clipboard API is only there on https and localhost.
      getSelection().selectAllChildren(source);
      if (!document.execCommand("copy")) return;
    }
    button.textContent = words.copied;
    announce(words.copied);
    setTimeout(() => {
      button.textContent = words.copy;
      announce("");
    }, 2000);
  });
  box.querySelector(".row").append(button);
}

// Suggestions while typing, as an ARIA combobox

function offerSuggestions(input) {
  const list = element("ul", { id: `${input.id}-suggestions`, className: "suggestions", hidden: true, role: "listbox" });
  list.setAttribute("aria-label", words.suggestions);
  input.after(list);
  Object.assign(input, { role: "combobox", autocomplete: "off", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);
  let active = -1;
  let timer;
  let request;

  function select(index) {
    active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === active)));
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[active].id);
  }

  function show(found) {
    clearTimeout(timer);
    request?.abort();
    list.replaceChildren(
      ...found.map(({ label, detail, href }, index) => {
        const where = element("span", { className: "muted small" }, detail);
        const option = element("li", { id: `${list.id}-${index}`, role: "option" }, element("span", {}, label), where);
        option.addEventListener("click", () => location.assign(href));
        return option;
      }),
    );
    list.hidden = !found.length;
    input.ariaExpanded = String(!list.hidden);
    select(-1);
  }

  async function ask() {
    request = new AbortController();
    const query = new URLSearchParams(new FormData(input.form));
    try {
      const response = await fetch(`${input.dataset.suggest}?${query}`, { signal: request.signal });
      show(response.ok ? await response.json() : []);
      announce(list.hidden ? "" : `${words.suggestions}: ${list.children.length}`);
    } catch {
      // Overtaken by the next key, or offline: the form itself still works.
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    request?.abort();
    select(-1);
    if (input.value.trim().length < 2) show([]);
    else timer = setTimeout(ask, 120);
  });
  input.addEventListener("keydown", (event) => {
    const count = list.children.length;
    if (list.hidden) return;
    if (event.key === "ArrowDown") select((active + 1) % count);
    else if (event.key === "ArrowUp") select(active <= 0 ? count - 1 : active - 1);
    else if (event.key === "Enter" && active >= 0) list.children[active].click();
    else if (event.key === "Escape") show([]);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus, and so the list
}

// Filtering while typing: the server filters, and its answer takes the place of one part of the page

function offerFilter(form) {
  let timer;
  let request;
  async function apply() {
    request = new AbortController();
    const address = form.elements.q.value.trim() ? `${form.action}?${new URLSearchParams(new FormData(form))}` : form.action;
    try {
      const part = (await fetchPage(address, { signal: request.signal })).getElementById(form.dataset.filter);
      if (!part) return;
      document.getElementById(part.id).replaceWith(part);
      history.replaceState(null, "", address);
      announce(part.querySelector("[data-announce]")?.textContent ?? "");
    } catch {
      // Overtaken by the next key, or offline: the form itself still works.
    }
  }
  form.addEventListener("input", () => {
    clearTimeout(timer);
    request?.abort();
    timer = setTimeout(apply, 200);
  });
}

// Trees that open in place

async function fetchBranch(url) {
  const branch = (await fetchPage(url)).querySelector("ul.branch");
  if (!branch) throw new Error(`No branch at ${url}`);
  document.adoptNode(branch);
  growTree(branch);
  return branch;
}

function offerBranch(item) {
  const link = item.querySelector("a");
  let loading = item.querySelector("ul");
  const button = element("button", { type: "button", className: "twist", ariaExpanded: String(Boolean(loading)) });
  button.setAttribute("aria-label", `${words.under} ${link.textContent}`);
  item.querySelector(".twist").replaceWith(button);
  button.addEventListener("click", async () => {
    loading ??= fetchBranch(item.dataset.branch).then((branch) => item.appendChild(branch));
    try {
      const branch = await loading;
      branch.hidden = button.ariaExpanded === "true";
      button.ariaExpanded = String(!branch.hidden);
    } catch {
      location.assign(link.href);
    }
  });
}

function offerRest(link) {
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    try {
      const branch = await fetchBranch(link.dataset.rest);
      const first = branch.querySelector("a");
      if (!link.isConnected) return; // a second click was quicker
      link.closest("li").replaceWith(...branch.children);
      first?.focus();
    } catch {
      location.assign(link.href);
    }
  });
}

function growTree(root) {
  root.querySelectorAll("[data-branch]").forEach(offerBranch);
  root.querySelectorAll("[data-rest]").forEach(offerRest);
}

// Files that are dropped anywhere on the page

function offerDrop(zone) {
  const input = zone.querySelector("input");
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    if (input.form.matches(".validator")) input.form.requestSubmit();
  });
}

// The validator: the files stay chosen for the next check

function offerValidator(form) {
  const input = form.elements.file;
  const progress = form.querySelector(".progress");
  // What was given last is what gets checked.
  form.elements.text.addEventListener("input", () => (input.value = ""));
  form.addEventListener("submit", async (event) => {
    if (form.elements.format.value) return;
    event.preventDefault();
    progress.textContent = form.dataset.busy;
    try {
      const page = await fetchPage(form.action, { method: "POST", body: new FormData(form) });
      const outcome = page.getElementById("outcome");
      if (!outcome) throw new Error("The answer is not a report");
      document.getElementById("outcome").replaceWith(outcome);
      outcome.focus({ preventScroll: true });
      outcome.scrollIntoView();
      progress.textContent = "";
    } catch {
      progress.textContent = form.dataset.failed;
    }
  });
}

// Managing: uploads and the progress of a task

function showSending(form) {
  const status = form.querySelector(".progress");
  form.addEventListener("submit", () => (status.textContent = form.dataset.sending));
  addEventListener("pageshow", () => (status.textContent = ""));
}

function followTask(box) {
  async function look() {
    try {
      const page = await fetchPage(box.dataset.task);
      const latest = page.querySelector("[data-task]");
      if (!latest) return location.replace(box.dataset.task);
      const stage = latest.querySelector("label").textContent;
      if (stage !== box.querySelector("label").textContent) announce(stage);
      box.replaceChildren(...latest.children);
    } catch {
      // Offline for a moment: the task itself goes on.
    }
    setTimeout(look, 1000);
  }
  setTimeout(look, 500);
}

// The SPARQL editor

function offerEditor(form) {
  const text = form.elements.query;
  if (text.dataset.line) {
    // Select the word at which the parser stopped.
    const above = text.value.split("\n").slice(0, text.dataset.line - 1);
    const start = above.reduce((length, line) => length + line.length + 1, text.dataset.column - 1);
    text.setSelectionRange(start, start + text.value.slice(start).match(/^\S*/)[0].length);
    addEventListener("load", () => text.focus({ preventScroll: true }));
  }
  text.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  form.addEventListener("submit", () => {
    // Proxies refuse long addresses.
    form.method = encodeURIComponent(text.value).length > Number(form.dataset.longest) ? "post" : "get";
  });
}

document.querySelectorAll(".copyable").forEach(offerCopy);
document.querySelectorAll("[data-suggest]").forEach(offerSuggestions);
document.querySelectorAll("form[data-filter]").forEach(offerFilter);
document.querySelectorAll(".dropzone").forEach(offerDrop);
document.querySelectorAll("form.validator").forEach(offerValidator);
document.querySelectorAll("form.editor").forEach(offerEditor);
document.querySelectorAll("form[data-sending]").forEach(showSending);
document.querySelectorAll("[data-task]").forEach(followTask);
document.querySelectorAll(".with-script").forEach((part) => (part.hidden = false));
growTree(document);
