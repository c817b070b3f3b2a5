import type { Question, Widget } from "../widget.ts";
import { confirmBody, secretBody, textBody } from "./fields.ts";
import { onRail } from "./layout.ts";
import { listBody } from "./list.ts";
import { lookFor } from "./look.ts";

/** A question with clack's state, editing and look. */
export function clackWidget(
  question: Question,
  terminal: { colour: boolean; unicode: boolean; columns: number; rows: number },
): Widget {
  const look = lookFor(terminal.colour, terminal.unicode);
  const field = question.secret ? secretBody : textBody;
  const body = question.kind === "text" ? field : question.kind === "confirm" ? confirmBody : listBody;
  return onRail(question, body(question, look), look, terminal);
}
