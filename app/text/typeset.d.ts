/** Made at build time by scripts/content-plugins.ts. */
declare module 'virtual:typeset' {
  const markupByTex: Record<string, string | undefined>;
  export default markupByTex;
}

declare module 'virtual:lessons' {
  const lessons: readonly {
    readonly id: string;
    readonly file: string;
    readonly title: string;
    readonly query: string;
  }[];
  export default lessons;
}
