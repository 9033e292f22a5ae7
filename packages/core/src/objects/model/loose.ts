import { givenValue } from '../../records/build-row.js';
import { holdsKeys, isForm } from '../../schema/built-ins.js';
import { type Issue, ValidationError } from '../../schema/errors.js';
import { issuesUnder, Refusal, show } from '../../schema/fields/refusal.js';
import { idFrom } from '../../schema/ids.js';
import { infoOf, type ModelInfo } from '../../schema/model-info.js';
import type { Instance, ModelClass } from '../../schema/model-types.js';

/** `FormData` and `URLSearchParams` hold a list under each name. */
function formValues(model: ModelInfo, form: Pick<URLSearchParams, 'getAll'>): object {
  const entries = ['id', ...model.byName.keys()].map((name) => {
    const values = form.getAll(name);
    const kind = model.byName.get(name)?.type.codec.describe().kind ?? '';
    const isList = ['array', 'set', 'refs'].includes(kind) && values.length > 0;
    const isJson = values.length === 1 && String(values[0]).startsWith('[');
    return [name, isList && !isJson ? values : values.at(-1)];
  });
  return Object.fromEntries(entries);
}

/** `M.from`. It throws a `Refusal`, so that the issues of a nested instance keep their paths. */
export function fromLoose(modelClass: ModelClass, loose: unknown): Instance {
  const model = infoOf(modelClass);
  if (!holdsKeys(loose)) {
    throw new Refusal([{ path: '', message: `expected an object of fields, got ${show(loose)}` }]);
  }
  const given = (isForm(loose) ? formValues(model, loose) : loose) as Record<string, unknown>;
  const init: Record<string, unknown> = {};
  let issues: Issue[] = [];
  const failed = new Set<string>();
  const convert = (name: string, coerce: (value: unknown) => unknown): void => {
    try {
      init[name] = coerce(givenValue(given, name));
    } catch (error) {
      failed.add(name);
      issues = issues.concat(issuesUnder(name, error));
    }
  };
  convert('id', (id) => ((id ?? '') === '' ? undefined : idFrom(id)));
  for (const { name, type } of model.fields) convert(name, (value) => type.coerce(value));
  try {
    const instance = new modelClass(init as never);
    if (issues.length === 0) return instance;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    issues = issues.concat(error.issues.filter(({ path }) => !failed.has(path)));
  }
  throw new Refusal(issues);
}
