/** The versions of the packages that compile. Records of one set are never used for another. */
export interface Versions {
  readonly angular: string;
  readonly typescript: string;
  readonly sass?: string;
}
