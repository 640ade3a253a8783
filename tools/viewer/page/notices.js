// Messages over the diagram: errors in the files, warnings about a run, and refusals.
import { byId, html } from "tickwire/dom";

const [lasting, passing] = [html("div"), html("div")];
const PASSING_MILLISECONDS = 8000;
let shown = "";
byId("notices").append(lasting, passing);

/** @param {unknown} error */
export function warn(error) {
  const notice = html(
    "p",
    { class: "warning" },
    error instanceof Error ? error.message : `${error}`,
  );
  passing.replaceChildren(notice);
  setTimeout(() => notice.remove(), PASSING_MILLISECONDS);
}

/** @param {Status} status */
export function showNotices({ errors = [], warnings = [], marks = [] }) {
  const faults = marks.filter((mark) => mark.kind === "fault");
  const notices = [
    ...[...errors, ...faults].map(({ text }) => ["error", text]),
    ...warnings.map((text) => ["warning", text]),
  ];
  if (shown === JSON.stringify(notices)) return;
  shown = JSON.stringify(notices);
  lasting.replaceChildren(...notices.map(([style, text]) => html("p", { class: style }, text)));
}
