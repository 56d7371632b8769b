export const CONTROL_ELEMENTS = {};
