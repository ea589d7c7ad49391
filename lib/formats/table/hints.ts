// The options that settle a doubt, as refusals name them.

export const SKIP_HINT = 'give the number of lines before the data with skipLines (--skip-lines)';
export const HEADER_HINT = 'say which with header (--header, --no-header)';
export const LABELS_HINT = 'if column 1 labels the rows, say so with rowLabels (--row-labels)';
export const MISSING_HINT = "missing: 'nan' (--missing nan) reads empty cells as NaN";
export const DECIMAL_HINT = 'give the decimal mark with decimal (--decimal)';
