/** A data block of a CIF file. */
export interface CifBlock {
  readonly name: string;
}
