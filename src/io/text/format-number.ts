/** The shortest text that reads back as the same double. */
export const formatNumber = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));
