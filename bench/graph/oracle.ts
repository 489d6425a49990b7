/** Defines what an oracle reports about the calls in a repository. */

export interface Declaration {
  path: string;
  line: number;
  name: string;
}

export interface OracleCall {
  path: string;
  /** The line of the callee's last name, and that name. */
  line: number;
  name: string;
  /**
   * What is called. `definition` is a function, method, class or module-level value in the repository; `value` is a
   * parameter, local variable or field there, which names no code; `outside` is a library; `unknown` is unresolved.
   */
  target: "definition" | "value" | "outside" | "unknown";
  /** An edge to any of these is right. */
  declarations: Declaration[];
}
