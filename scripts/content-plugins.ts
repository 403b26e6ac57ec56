// What is done to the lessons, and to the app's own mathematics, when the site is built.

import mdx from '@mdx-js/rollup';
import katex from 'katex';
import { readFileSync, readdirSync } from 'node:fs';
import remarkMath from 'remark-math';
import type { Plugin } from 'vite';

function typeset(tex: string, displayMode = false): string {
  return katex.renderToString(tex, {
    displayMode,
    strict: 'ignore',
    trust: ({ command }) => command === '\\htmlData',
    macros: { '\\lit': '\\htmlData{lights=#1}{#2}' },
  });
}

interface MarkdownNode {
  readonly type: string;
  readonly name?: string;
  readonly value?: string;
  readonly attributes?: MarkdownNode[];
  children?: MarkdownNode[];
}

/** $…$ and $$…$$ become finished markup, so a mistake in one fails the build. */
function typesetMath(node: MarkdownNode): void {
  node.children = node.children?.map((child) => {
    typesetMath(child);
    if (child.type !== 'math' && child.type !== 'inlineMath') return child;
    const attributes = [
      { type: 'mdxJsxAttribute', name: 'markup', value: typeset(child.value ?? '', child.type === 'math') },
    ];
    return {
      type: child.type === 'math' ? 'mdxJsxFlowElement' : 'mdxJsxTextElement',
      name: 'Typeset',
      attributes,
      children: [],
    };
  });
  if (!node.children) delete node.children;
}

/** Links name a step by its `slide`. Those that give none are counted in order. */
function numberSteps({ children = [] }: MarkdownNode): void {
  children
    .filter((node) => node.name === 'Step' && !node.attributes?.some(({ name }) => name === 'slide'))
    .forEach((step, k) =>
      step.attributes?.push({ type: 'mdxJsxAttribute', name: 'slide', value: String(k + 1) }),
    );
}

function virtualJson(name: string, make: (watch: (file: string) => string) => unknown): Plugin {
  return {
    name,
    resolveId: (id) => (id === `virtual:${name}` ? `\0${name}` : undefined),
    load(id) {
      const read = (file: string): string => (this.addWatchFile(file), readFileSync(file, 'utf8'));
      return id === `\0${name}` ? `export default ${JSON.stringify(make(read))}` : undefined;
    },
  };
}

/** A file NUMBER-ID.mdx, with a line "# Title" and a line "> Question". */
const lessonList = virtualJson('lessons', (read) =>
  readdirSync('lessons')
    .filter((file) => file.endsWith('.mdx'))
    .sort()
    .map((file) => {
      const [title, query] = [/^# (.*)/m, /^> (.*)/m].map((pattern) =>
        pattern.exec(read(`lessons/${file}`))?.[1].replaceAll('\\', ''),
      );
      if (!title || !query)
        throw new Error(`lessons/${file} needs a line "# Title" and a line "> Question".`);
      return { id: file.replace(/^\d+-|\.mdx$/g, ''), file, title, query };
    }),
);

/** The strings of a kernel's `formula`, a glossary's `tex` and a <Tex>. Any that this misses is typeset in the page. */
const preparedTex = virtualJson('typeset', (read) => {
  const sources = ['app', 'src/core/kernels'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => /(?<!test)\.tsx?$/.test(file))
      .map((file) => read(`${folder}/${file}`)),
  );
  const literals = sources
    .flatMap((source) => source.match(/formula: \[\s*(?:'.*?',?\s*)+\]|<Tex>\{'.*?'\}/g) ?? [])
    .flatMap((found) => found.match(/'.*?'/g) ?? []);
  const glossary = Object.values(
    JSON.parse(read('lessons/glossary.json')) as Record<string, { tex?: string }>,
  );
  const all = [
    ...literals.map((literal) => literal.slice(1, -1).replaceAll('\\\\', '\\')),
    ...glossary.flatMap(({ tex }) => tex ?? []),
  ];
  return Object.fromEntries(all.map((tex) => [tex, typeset(tex)]));
});

export const contentPlugins: Plugin[] = [
  {
    ...(mdx({ remarkPlugins: [remarkMath, () => typesetMath, () => numberSteps] }) as Plugin),
    enforce: 'pre',
  },
  lessonList,
  preparedTex,
];
