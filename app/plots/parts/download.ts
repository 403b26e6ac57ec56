import interUrl from 'inter-ui/variable/InterVariable.woff2?url';

export type Downloaded = Blob | Uint8Array | string;

export function download(name: string, content: Downloaded): void {
  // Without the byte-order mark Excel misreads any label that is not ASCII, and with it NumPy misreads the first number.
  const isMarked = name.endsWith('.csv') && typeof content === 'string' && /\P{ASCII}/u.test(content);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([isMarked ? '\uFEFF' : '', content as BlobPart]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

const SVG = 'http://www.w3.org/2000/svg';
const STYLES = [
  ...[
    'fill',
    'fill-opacity',
    'stroke',
    'stroke-width',
    'stroke-opacity',
    'stroke-dasharray',
    'stroke-linejoin',
    'opacity',
  ],
  ...['font-family', 'font-size', 'font-style', 'font-weight', 'paint-order', 'visibility'],
];

/** A copy of a plot that needs no style sheet, with each canvas as an image. */
function standalone(plot: SVGSVGElement): SVGSVGElement {
  const clone = plot.cloneNode(true) as SVGSVGElement;
  const copies = clone.querySelectorAll<SVGElement>('*');
  plot.querySelectorAll('*').forEach((original, k) => {
    const copy = copies[k];
    const canvas = original instanceof SVGForeignObjectElement && original.querySelector('canvas');
    if (canvas) {
      const image = document.createElementNS(SVG, 'image');
      for (const name of ['x', 'y', 'width', 'height'])
        image.setAttribute(name, original.getAttribute(name) ?? '0');
      image.setAttribute('preserveAspectRatio', 'none');
      image.setAttribute('href', canvas.toDataURL());
      image.style.imageRendering = canvas.style.imageRendering;
      copy.replaceWith(image);
    } else if (
      original instanceof SVGGeometryElement ||
      original instanceof SVGTextContentElement ||
      original instanceof SVGGElement
    ) {
      const style = getComputedStyle(original);
      for (const name of STYLES) copy.style.setProperty(name, style.getPropertyValue(name));
      for (const name of ['fill', 'stroke'])
        if (copy.getAttribute(name)?.startsWith('var(')) copy.removeAttribute(name);
    }
  });
  for (const readout of clone.querySelectorAll('.readout[role]')) readout.remove();
  const background = document.createElementNS(SVG, 'rect');
  for (const name of ['width', 'height']) background.setAttribute(name, '100%');
  background.setAttribute('fill', getComputedStyle(document.body).backgroundColor);
  clone.prepend(background);
  return clone;
}

/** A page can show these, and the serializer passes them on, but no XML file may hold them. */
const NOT_IN_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function svgFile(svg: SVGSVGElement): Blob {
  const text = new XMLSerializer().serializeToString(svg);
  return new Blob([text.replace(NOT_IN_XML, ' ')], { type: 'image/svg+xml' });
}

export function asSvg(plot: SVGSVGElement): Blob {
  return svgFile(standalone(plot));
}

function asDataUrl(content: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error('The file could not be read.'));
    reader.readAsDataURL(content);
  });
}

const PNG_SCALE = 3;

export async function asPng(plot: SVGSVGElement): Promise<Blob> {
  const svg = standalone(plot);
  // An SVG drawn as an image loads nothing, so the font has to travel inside it.
  const font = await asDataUrl(await (await fetch(interUrl)).blob());
  svg.appendChild(document.createElementNS(SVG, 'style')).textContent =
    `@font-face{font-family:Inter;font-weight:100 900;src:url(${font})}`;
  const image = new Image();
  image.src = await asDataUrl(svgFile(svg));
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page that is not on HTTPS has no clipboard, so the text is offered for copying by hand.
    prompt('Copy this:', text);
  }
}
