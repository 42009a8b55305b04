/** A release of the vendor's compiler as a number, such as 2024.2. */
export type Release = number;

/** The last one with `-fintelfpga`. Its macros and headers are taken where the user names no release. */
export const DEFAULT_RELEASE: Release = 2025.0;

/** The C++ that the compiler takes where the build names none. */
export const DEFAULT_STANDARD = 17;

export function releaseOf(version: string | undefined): Release | undefined {
  return version === undefined ? undefined : parseFloat(version);
}
