// Holds the spec that is being edited: a text, and the edits that the server is still to make in it.

import { post, Refusal } from "../common/api.js";
import { downloadAs, sendFile } from "../common/files.js";
import { clearNotices, showError, showErrorWithAction } from "../common/notices.js";
import { applied, withBareItemsInFull } from "../form/values.js";
import { editsThatFollow } from "./renaming.js";

const RETRY_MS = 3000;
const STOPPED =
  "mpereport has stopped. What you type is kept here. Download the spec, start mpereport again, " +
  "and drop the spec on the new page, together with any file that you had not saved.";

// It sends the event "change" when it starts to wait for the server, and after each answer.
export class Draft extends EventTarget {
  preview = { values: null, messages: [], tables: [], files: {}, lab_rules: {}, html: null };
  values = null; // those of the preview, with the waiting edits made, so that the form never shows an earlier state
  radios = {}; // these and the authorities are known only from a spec without errors
  authorities = [];
  authority = "";
  listed = new Set(); // files of tables that stay in the form while none of their sheets is ticked
  isTyping = false;
  history = new UndoHistory();
  #edits = [];
  #typing = {};
  #kept = new Map();
  #restorations = 0;
  #isDue = false;
  #work = null;
  #retry = null;

  // `files` has the id of each dropped file that is not in the folder yet. A new spec has no `version`.
  constructor({ name, text, files = {}, version = null }) {
    super();
    Object.assign(this, { name, text, files, version, startText: text });
  }

  get isBusy() {
    return this.#work !== null;
  }

  get isChanged() {
    return this.text !== this.startText || this.#edits.length > 0;
  }

  get request() {
    return { name: this.name, text: this.text, files: this.files, authority: this.authority };
  }

  // Only the server writes YAML. Without it, the values are given as JSON, which is a spec too.
  get wholeText() {
    return this.#edits.length && this.#retry ? JSON.stringify(this.values, null, 2) : this.text;
  }

  // Gives what the form has set aside under a name, and the spec has no place for.
  kept(name, first) {
    if (!this.#kept.has(name)) {
      this.#kept.set(name, first);
    }
    return this.#kept.get(name);
  }

  // Takes what was typed in one field.
  set(path, value) {
    this.edit([{ path, value }], { field: JSON.stringify(path) });
  }

  // Edits that `continue` the last ones are undone with them.
  edit(edits, { field = null, continues = false } = {}) {
    if (!continues) {
      this.history.remember(this.#state, field);
    }
    if (!field || field !== this.#typing.field) {
      this.#typing = { field, before: { values: this.values } };
    }
    edits.forEach((edit) => this.#queue(withBareItemsInFull(this, edit)));
    this.#queue(editsThatFollow(edits, this.#typing.before, this));
    this.refresh({ isTyping: Boolean(field) });
  }

  setText(text, field = null) {
    this.history.remember(this.#state, field);
    this.#restore({ ...this.#state, text, edits: [] });
  }

  step(direction) {
    this.#restore(this.history[direction](this.#state));
  }

  // Gives the name by which the spec can refer to the file, and whether it has a Word "form" or "combinations".
  async attach(file) {
    const taken = Object.keys(this.files);
    const { name, id, has } = await sendFile("upload", file, { spec: this.name, taken: taken.join("|") });
    const same = taken.find((each) => this.files[each] === id);
    if (id && !same) {
      this.files[name] = id;
    }
    return { name: same ?? name, has };
  }

  refresh({ isTyping = true } = {}) {
    this.isTyping = isTyping;
    this.#isDue = true;
    this.#work ??= this.#catchUp();
    this.dispatchEvent(new Event("change"));
  }

  async settled() {
    while (this.#work) {
      await this.#work;
    }
  }

  // Waits until the text has every edit.
  async written() {
    if (this.#retry) {
      this.refresh();
    }
    await this.settled();
    if (this.#edits.length) {
      throw new Refusal("mpereport has stopped, so your last changes cannot be written.");
    }
  }

  get #state() {
    const { values, tables, files } = this.preview;
    return { text: this.text, edits: [...this.#edits], shown: { values, tables, files } };
  }

  #restore({ text, edits, shown }) {
    this.#restorations += 1;
    this.#typing = {};
    this.text = text;
    this.#edits = [...edits];
    this.#show({ ...this.preview, ...shown });
    this.refresh({ isTyping: false });
  }

  #queue(edits) {
    this.#edits.push(...edits);
    this.values = edits.reduce(applied, this.values);
  }

  #show(preview) {
    this.preview = preview;
    this.values = this.#edits.reduce(applied, preview.values);
  }

  // Only one request is under way at a time. What is typed meanwhile goes with the next.
  async #catchUp() {
    while (this.#isDue) {
      this.#isDue = false;
      await this.#send([...this.#edits]);
      if (!this.#isDue) {
        this.#work = null;
      }
      this.dispatchEvent(new Event("change"));
    }
  }

  async #send(edits) {
    const restorations = this.#restorations;
    const answer = await post("preview", { ...this.request, edits, listed: [...this.listed] }).catch((error) => error);
    this.#watchServer(answer.isUnanswered);
    if (restorations !== this.#restorations) {
      return; // it is about a state that was undone
    }
    if (!answer.isUnanswered) {
      this.#edits.splice(0, edits.length);
    }
    if (answer instanceof Error) {
      this.#fail(answer, edits);
      return;
    }
    this.text = answer.text;
    this.radios = answer.radios ?? this.radios;
    this.authorities = answer.authorities ?? this.authorities;
    this.authority = this.authorities.length > 1 && this.authorities.includes(this.authority) ? this.authority : "";
    this.#show({ ...answer, tables: tablesToShow(answer, this.preview.tables) });
  }

  #fail(error, edits) {
    this.#show({ ...this.preview, html: null, verdict: null, messages: [{ level: "error", text: error.message }] });
    if (!error.isUnanswered) {
      this.#isDue ||= edits.length > 0; // the text is as it was, and may well give a report
      showError(error);
    }
  }

  #watchServer(isStopped) {
    if (isStopped && !this.#retry) {
      showErrorWithAction(STOPPED, "Download the spec", () => downloadAs(this.name.split("/").at(-1), this.wholeText));
    } else if (!isStopped && this.#retry) {
      clearNotices();
    }
    clearTimeout(this.#retry);
    this.#retry = isStopped ? setTimeout(() => this.refresh(), RETRY_MS) : null;
  }
}

// No table is read while the meaning of a column has an error, such as a half-typed unit. Its field must stay.
function tablesToShow({ tables, messages }, before) {
  if (!messages.some(({ key }) => /(^|\]\.)columns\./.test(key))) {
    return tables;
  }
  return tables.map((table) =>
    table.columns.length ? table : (before.find(({ named }) => named === table.named) ?? table),
  );
}

// Keeps the earlier states of a draft, for Undo and Redo.

const MOST_STEPS = 200;
const PAUSE_MS = 1500;

class UndoHistory {
  #earlier = [];
  #later = [];
  #last = {};

  get canUndo() {
    return this.#earlier.length > 0;
  }

  get canRedo() {
    return this.#later.length > 0;
  }

  // Typing in one field without a pause is one step.
  remember(state, subject) {
    const isSameStep = subject && subject === this.#last.subject && Date.now() - this.#last.time < PAUSE_MS;
    if (!isSameStep) {
      this.#earlier = [...this.#earlier, state].slice(-MOST_STEPS);
    }
    this.#later = [];
    this.#last = { subject, time: Date.now() };
  }

  forget() {
    this.#earlier = [];
    this.#later = [];
    this.#last = {};
  }

  undo(state) {
    return this.#move(state, this.#earlier, this.#later);
  }

  redo(state) {
    return this.#move(state, this.#later, this.#earlier);
  }

  #move(state, from, to) {
    if (!from.length) {
      return state;
    }
    this.#last = {};
    to.push(state);
    return from.pop();
  }
}
