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
      /** Says that the result depends on chance or the clock, so that `verify` cannot judge it. */
      noteChance?(): void;
    }
  | undefined;
