// Clack's own renderers take their colours from stdout and their symbols from TERM alone, and do not fit a small
// terminal. This is the same look, with Cheer's choice of both.
import * as clack from "@clack/prompts";
import { type Colours, colours } from "../../text/colour.ts";

const CLACK = {
  active: clack.S_STEP_ACTIVE,
  submitted: clack.S_STEP_SUBMIT,
  cancelled: clack.S_STEP_CANCEL,
  refused: clack.S_STEP_ERROR,
  bar: clack.S_BAR,
  end: clack.S_BAR_END,
  radioOn: clack.S_RADIO_ACTIVE,
  radioOff: clack.S_RADIO_INACTIVE,
  boxOn: clack.S_CHECKBOX_SELECTED,
  boxOff: clack.S_CHECKBOX_INACTIVE,
  mask: clack.S_PASSWORD_MASK,
  pointer: "›",
  arrows: "↑/↓",
  dot: "•",
};

/** Clack's own fallbacks are not all ASCII. */
const ASCII: typeof CLACK = {
  active: "*",
  submitted: "o",
  cancelled: "x",
  refused: "!",
  bar: "|",
  end: "+",
  radioOn: "(*)",
  radioOff: "( )",
  boxOn: "[x]",
  boxOff: "[ ]",
  mask: "*",
  pointer: ">",
  arrows: "Up/Down",
  dot: "-",
};

/** The symbols and colours of questions on one terminal. */
export interface Look {
  readonly symbols: typeof CLACK;
  readonly paint: Colours;
}

export function lookFor(colour: boolean, unicode: boolean): Look {
  return { symbols: unicode && clack.unicode ? CLACK : ASCII, paint: colours(colour) };
}
