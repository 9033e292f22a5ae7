import { type RefObject, useLayoutEffect, useState } from 'react';

/** Which of many lines of one height are in sight, and where they go. */
export interface Lines {
  /** The height to give what holds the lines. */
  readonly height: number;
  /** The lines to render: those in sight, and a few around them. */
  readonly indexes: readonly number[];
  topOf(index: number): number;
  /** Scrolls no further than it takes to show a line. */
  reveal(index: number): void;
}

/** Browsers cut an element off at some 17 million pixels, so a longer list scrolls faster instead. */
const TALLEST = 8_000_000;
const SPARE_PIXELS = 170;

/** `inset` is the room in the scroller that is not for lines, such as a sticky heading's. */
export function useLines(
  scroller: RefObject<HTMLElement | null>,
  { count, size, inset }: { count: number; size: number; inset: number },
): Lines {
  const [{ top, room }, setView] = useState({ top: 0, room: 0 });
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const measure = (): void =>
      setView({ top: element.scrollTop, room: element.clientHeight - inset });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    measure();
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [scroller, inset]);
  const whole = count * size;
  const height = Math.min(whole, TALLEST);
  const speed = whole > height ? (whole - room) / (height - room) : 1;
  const start = Math.round(top * speed);
  const first = Math.max(0, Math.floor((start - SPARE_PIXELS) / size));
  const end = Math.min(count, Math.ceil((start + room + SPARE_PIXELS) / size));
  return {
    height,
    indexes: Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at),
    topOf: (index) => index * size - start + top,
    reveal(index) {
      const element = scroller.current as HTMLElement;
      const least = Math.ceil(((index + 1) * size - room) / speed);
      const most = Math.floor((index * size) / speed);
      element.scrollTop = Math.min(most, Math.max(least, element.scrollTop));
      setView({ top: element.scrollTop, room });
    },
  };
}
