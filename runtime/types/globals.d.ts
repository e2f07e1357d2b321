/** What `eggc run` and eggc's own pages give an emitted program. Elsewhere there is none. */
declare var eggcHost:
  | {
      write(text: string): void;
      readLine?(suggestion?: string): string | null;
      /** A new array of the command-line arguments. */
      args?(): string[];
      readFile?(path: string): string;
      /** `Number(value)`, on an engine whose own gets some texts wrong. */
      toNumber?: (value: unknown) => number;
      /** Tasarım's `+ - * / % **` on two integers, faster than JavaScript can on this engine. */
      onIntegers?: (operator: string, a: unknown, b: unknown) => number | bigint | undefined;
      /** Whether two strings are one in memory, on an engine whose `===` always reads them through. */
      isSameString?: (a: string, b: string) => boolean;
      /** Says that the result depends on chance or the clock, so that `verify` cannot judge it. */
      noteChance?(): void;
    }
  | undefined;
