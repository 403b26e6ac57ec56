// An ESLint rule. The usual plugins skip imports of types, and those tangle a design as much as any.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

function resolveImport(file, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const base = resolve(dirname(file), specifier.replace(/\.(js|tsx?)$/, ''));
  return [`${base}.ts`, `${base}.tsx`].find(existsSync);
}

const importsByVersion = new Map();

function importsOf(file) {
  const key = `${file}\n${statSync(file).mtimeMs}`;
  if (!importsByVersion.has(key)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    importsByVersion.set(
      key,
      importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []),
    );
  }
  return importsByVersion.get(key);
}

/** The files on a way from `start` to `goal`, if there is one. */
function pathBetween(start, goal, visited) {
  if (start === goal) return [goal];
  if (visited.has(start)) return undefined;
  visited.add(start);
  for (const next of importsOf(start)) {
    const rest = pathBetween(next, goal, visited);
    if (rest) return [start, ...rest];
  }
  return undefined;
}

export const noImportCircles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const visited = new Set();
    const check = ({ source }) => {
      const imported = typeof source?.value === 'string' && resolveImport(context.filename, source.value);
      const circle = imported && pathBetween(imported, context.filename, visited);
      if (!circle) return;
      const names = circle.map((file) => relative(context.cwd, file));
      context.report({ node: source, message: `This import leads back here: ${names.join(' → ')}.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
