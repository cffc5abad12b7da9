export {
  FileError,
  ForcefieldError,
  FormatError,
  StructureError,
  TopsmithError,
  UsageError,
  type Place,
  type Problem,
} from "./errors.ts";
