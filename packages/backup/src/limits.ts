/** Limits on backups, for the whole process. Assign to one to change it. */
export const limits = {
  /** The size of a file that is read or written. Node cannot hold a text of over 512 MiB. */
  fileBytes: 500_000_000,
  /**
   * How many values of a code backup are parsed at once, counted by their commas. A file whose
   * instances start on their own lines is parsed in pieces, so there it limits one instance.
   */
  codeValues: 2_000_000,
};
