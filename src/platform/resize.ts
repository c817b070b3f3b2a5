/**
 * How long a new size must last before anything is drawn for it. While a window is dragged, tmux rewraps its text at once
 * but tells the size only every 250 ms, so what is drawn meanwhile cannot be found again.
 */
export const RESIZE_SETTLE_MS = 400;
