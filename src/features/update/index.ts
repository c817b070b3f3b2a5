export { updateCommand } from "./command.ts";
export { updateNotice } from "./notice.ts";
export type { UpdateNoticeOptions, UpdateOptions } from "./options.ts";
