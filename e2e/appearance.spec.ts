import { expectAboveSettings, expectAccessible, expectWellLaidOut, showAllFigures } from './appearance';
import { expect, open, test } from './fixtures';

const ADDRESSES = [
  'factorize?kernel=fio&n=1024&method=ibf',
  'solve?kernel=fio-gauss&n=150',
  'image?kernel=ellipse2d&n=24',
  'image?kernel=radial2d&n=24&param=spokes=12&preconditioner=cg&noise=0.03&damp=auto',
  'spectrum?gap=1980,1985',
  'scatter?curve=circle',
  'seismic?size=300',
  'train?transform=dct&n=16&method=adam&pace=fast',
  'tables?table=inverse-3&max-n=1024',
];

for (const address of ADDRESSES)
  test(`${address} is whole at three widths, and accessible in light and dark`, async ({ page }) => {
    await open(page, `#/${address}`);
    for (const [width, colorScheme] of [
      [1280, 'light'],
      [1920, undefined],
      [390, 'dark'],
    ]) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await showAllFigures(page, width);
      await expectWellLaidOut(page);
      if (colorScheme) await expectAccessible(page);
    }
    await page.setViewportSize({ width: 390, height: 844 });
    await page.getByRole('button', { name: 'Settings', exact: true }).click();
    await expect(page.locator('aside')).toBeInViewport();
    await expectAboveSettings(page.locator('main :is(.figure-stage, tbody th)').first());
  });
