/** Models that need no trace. */
import { quote } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import { amountInput, choiceInput, nameInput } from '../core/base/inputs.ts';
import { LONGEST_SLOT, SHORTEST_SLOT, type Quantity } from '../core/base/quantity.ts';
import { namedModelSchema, type NamedModel } from '../core/document/schema.ts';
import { validate } from '../core/document/versions.ts';
import { FAMILIES, familyOf } from '../core/models/registry.ts';

export const presetsOf = (family: string) => familyOf(family).presets;

export const PRESET_INPUTS = {
  family: choiceInput(
    'Model',
    FAMILIES.map(({ id }) => id),
    'Write a model of this family',
    'ID',
  ),
  preset: nameInput('Preset', 40, "One of the family's presets"),
  slot: amountInput('Slot', 'time', [SHORTEST_SLOT, LONGEST_SLOT], "The length of the model's slot", {
    default: 1,
  }),
};

/** A model of counts that needs no trace: the family's starter, or one of its presets made from that. */
export function presetModel(
  id: string,
  { preset, slot = 1 }: { preset?: string; slot?: number },
): NamedModel {
  const family = familyOf(id);
  const chosen = family.presets.find((each) => each.id === preset);
  if (preset !== undefined && !chosen) {
    const others = family.presets.map((each) => each.id).join(', ');
    throw new InputError(
      `${family.label} has no preset ${quote(preset)}. ${others ? `Choose from ${others}.` : 'It has none.'}`,
    );
  }
  const quantity: Quantity = { of: 'count', unit: '', slot };
  const starter = family.starter(quantity, null);
  const name = chosen ? `${family.label}: ${chosen.label}` : family.label;
  return validate(
    { name, family: id, quantity, params: chosen ? chosen.apply(starter) : starter },
    namedModelSchema,
    'model',
  );
}
