// HTML in which every interpolated string is text unless it is itself Markup.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return `${content}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The template's own indentation is dropped; what is interpolated keeps its white space. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(
    template.map((part, i) => part.replace(/\n\s*/g, '\n') + render(contents[i])).join(''),
  );
}
