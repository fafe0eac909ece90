// Makes and updates elements. A text always becomes a text node, so nothing that a user typed is read as markup.

export function byId(id) {
  return document.getElementById(id);
}

// An attribute or a child that is false, null or undefined is left out.
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  made.append(...children.flat(Infinity).filter(isGiven));
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on") || name === "value" || name === "checked") {
      made[name] = value;
    } else if (isGiven(value)) {
      made.setAttribute(name, value === true ? "" : value);
    }
  }
  return made;
}

// The second click of a double click would act again, or on the button that has moved under the pointer.
export function button(label, action, attributes = {}) {
  const onclick = (event) => event.detail > 1 || action(event);
  return element("button", { type: "button", onclick, ...attributes }, label);
}

export function option(value, label = value) {
  return element("option", { value }, label);
}

export function tableOf(attributes, headings, rows) {
  const head = element("thead", {}, element("tr", {}, headings));
  return element("table", attributes, head, element("tbody", {}, rows));
}

export function busyButton(label, action, attributes) {
  return button(label, whileBusy(action), attributes);
}

// Marks a button as busy while its action runs, and ignores a second click. It stays enabled, to keep the focus.
export function whileBusy(action) {
  return async ({ currentTarget: target }) => {
    if (target.hasAttribute("aria-busy")) {
      return;
    }
    target.setAttribute("aria-busy", "true");
    try {
      await action();
    } finally {
      target.removeAttribute("aria-busy");
    }
  };
}

function isGiven(value) {
  return value !== false && value !== null && value !== undefined;
}

// Makes what is on the screen equal to a newly built copy. The focus, the cursor and the scrolling stay as they are.

const HANDLERS = ["onclick", "oninput", "onchange", "onkeydown", "onpaste"];
const KEPT_ATTRIBUTES = ["open", "aria-busy"];

const hadReasonToOpen = new WeakMap();

export function patchChildren(shown, wanted) {
  const waiting = new Map();
  for (const child of shown.childNodes) {
    waiting.set(identity(child), [...(waiting.get(identity(child)) ?? []), child]);
  }
  const pairs = [...wanted.childNodes].map((child) => [waiting.get(identity(child))?.shift(), child]);
  [...waiting.values()].flat().forEach((child) => child.remove());

  let next = shown.firstChild;
  for (const [old, child] of pairs) {
    if (old) {
      patch(old, child);
    } else if (child.open) {
      hadReasonToOpen.set(child, true);
    }
    if (old && old === next) {
      next = next.nextSibling;
    } else {
      shown.insertBefore(old ?? child, next);
    }
  }
}

function identity(node) {
  return [node.nodeName, node.dataset?.key, node.classList?.[0]].join();
}

function patch(shown, wanted) {
  if (shown.nodeType === Node.TEXT_NODE) {
    shown.data = wanted.data;
    return;
  }
  // A list forgets its value when its options are taken away. A free one is not a value of the spec.
  const value = wanted.dataset.isFree === undefined ? wanted.value : shown.value;
  patchAttributes(shown, wanted);
  patchChildren(shown, wanted);
  for (const name of HANDLERS) {
    shown[name] = wanted[name];
  }
  if (shown.matches("details")) {
    patchFolding(shown, wanted);
  } else if (shown.type === "checkbox") {
    shown.checked = wanted.checked;
  } else if (shown.matches("input, textarea, select") && shown.value !== value && !isBeingTyped(shown, value)) {
    shown.value = value;
  }
}

function patchAttributes(shown, wanted) {
  for (const name of new Set([...shown.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    if (KEPT_ATTRIBUTES.includes(name) || value === shown.getAttribute(name)) {
      continue;
    }
    if (value === null) {
      shown.removeAttribute(name);
    } else {
      shown.setAttribute(name, value);
    }
  }
}

// A part unfolds when it gets a reason to. Otherwise it stays as the user left it.
function patchFolding(shown, wanted) {
  shown.open ||= wanted.open && !hadReasonToOpen.get(shown);
  hadReasonToOpen.set(shown, wanted.open);
}

// The spec does not keep the space or the semicolon that was typed last, but the field must.
function isBeingTyped(control, value) {
  const bare = (text) => text.replace(/[\s;,]/g, "");
  return control === document.activeElement && !control.matches("select") && bare(control.value) === bare(value);
}
