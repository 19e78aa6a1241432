// What the report's typed scripts take from its data and from the older scripts, which have no types.
type SvgNamespace = 'http://www.w3.org/2000/svg';

/** 16 times its grid plus its segment, both from 0. */
type Led = number;

interface Digit { segments: (Led | null)[]; point: Led | null; colon: Led | null }

/** A part of a digit: a segment by its name, or "point" or "colon". */
interface Slot { digit: number; name: string }

interface DigitKind { names: string[]; strokes: number[]; glyphs: Record<number, string | undefined> }

interface Matrix { rows: string[]; columns: string[]; dots: Led[] }

interface Board {
  name: string;
  origin: 'named' | 'guessed' | 'learnt' | 'unknown';
  isolation: string;
  digits: Digit[];
  matrices: Matrix[];
  leds: { name: string; led: Led }[];
  buttons: { name: string; key: string }[];
}

interface Display { on: boolean | null }

declare const report: { hasTiming: boolean; digitKinds: DigitKind[]; draft?: Board };
declare const part: { gridPins: number; segments: number[] };
declare const board: Board;
declare const displays: { times: Float64Array; indexAt(time: number): number; at(index: number): Display };
declare const view: { cursor: number; listeners: (() => void)[]; moveCursor(time: number): void };

declare function byId(id: string): HTMLElement;
declare function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement;
declare function button(className: string, text: string, action: () => void): HTMLButtonElement;
declare function grouped(number: number): string;
declare function stateOf(display: Display, led: Led | null): 'lit' | 'unknown' | '';
