// What smocap_core/browser/check.py takes and gives.

import type { Bytes } from "../runtime/download.js";
import type { Framing, Options, Table } from "../scene/types.js";

/** A visitor's files and choices. A `field` is one of the server's form. */
export interface Choices {
  files: { field: string; file: File }[];
  model: string;
  options: Options;
  /** Label -> a marker or body of the model, "?" to detect it, or null to leave it out. */
  picks: Record<string, string | null>;
}

/** The same with the files read, for Python. */
export interface Inputs extends Omit<Choices, "files"> {
  files: { field: string; name: string; content: Bytes }[];
}

export interface Column {
  label: string;
  /** What a mapping calls it. */
  key: string;
  /** The share of the frames in which it is present. */
  seen: number;
  state: "matched" | "unknown" | "ignored";
  place: string | null;
  body: string | null;
  reason: string | null;
  suggestions: string[];
}

export interface Preview {
  frames: number;
  rate_hz: number;
  /** `times` and `points` hold every frame that is a multiple of this. */
  stride: number;
  times: Table;
  points: Table;
  framing: Framing;
  columns: Column[];
  /** (columns, bins) the share of each stretch that is missing. */
  gaps: Table;
  links: [number, number][];
  units: string | null;
  up: string | null;
  heading: number | null;
  marker_set: string | null;
  subject: string | null;
  subjects: string[];
  notes: string[];
}

export interface Report {
  /** The trials and the static trial, in the order of the files. */
  trials: { name: string; problem: string | null; preview: Preview | null }[];
  frames: number;
  too_long: string | null;
  has_spine: boolean;
  /** Mapping files: of what the visitor asked for, and of every label. */
  requested_mapping: string;
  whole_mapping: string;
}
