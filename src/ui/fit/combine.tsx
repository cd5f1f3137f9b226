import { Sigma } from 'lucide-react';
import { memo } from 'react';
import { useShallow } from 'zustand/shallow';
import { LONGEST_NAME, MOST_ASSUMED, type WorkspaceModel } from '../../core/document/schema.ts';
import { withCycle } from '../../core/models/families/combined/periodic.ts';
import { asSources } from '../../core/models/families/combined/sum.ts';
import { comparableTo } from '../../core/models/model.ts';
import { familyOf } from '../../core/models/registry.ts';
import { byHand, insertModel } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Menu } from '../controls/menu.tsx';

/** Makes a new model from this one: a sum with another, copies of it, or a cycle around it. */
export const Combine = memo(function Combine({ model }: { model: WorkspaceModel }) {
  const others = useWorkspace(
    useShallow(({ document }) => document.models.filter(({ id }) => id !== model.id)),
  );
  const { family, params, quantity } = model;
  const item = (
    label: string,
    made: { name: string; family: string; params: unknown; assumed?: string[] },
    whyUnavailable?: string | null,
  ) => {
    const help = familyOf(made.family).unsuited(quantity) ?? whyUnavailable ?? undefined;
    return {
      label,
      help,
      disabled: help !== undefined,
      run: () => insertModel({ ...model, ...made, ...byHand(model), name: made.name.slice(0, LONGEST_NAME) }),
    };
  };
  const own = asSources(model);
  return (
    <Menu
      compact
      label="Combine"
      icon={Sigma}
      heading="Adds a new model, made from this one"
      items={[
        ...others.map((other) => {
          const alike = comparableTo(other, quantity);
          const sources = [...own, ...asSources(alike ?? other)];
          const assumed = [...new Set([model, other].flatMap((each) => each.assumed ?? []))];
          return item(
            `Plus ${other.name}`,
            {
              name: `${model.name} + ${other.name}`,
              family: 'sum',
              params: { sources },
              ...(assumed.length > 0 && { assumed }),
            },
            alike
              ? assumed.length > MOST_ASSUMED
                ? 'Together they rest on too many guesses.'
                : null
              : 'It describes another quantity.',
          );
        }),
        item('Two copies, or more', {
          name: `Copies of ${model.name}`,
          family: 'sum',
          params: { sources: own.map((source) => ({ ...source, copies: 2 * source.copies })) },
        }),
        item(
          'With a periodic profile',
          {
            name: `Periodic ${model.name}`,
            family: 'periodic',
            params: withCycle({ family, params }, quantity.of === 'count'),
          },
          family === 'periodic' ? 'It has one already.' : null,
        ),
      ]}
    />
  );
});
