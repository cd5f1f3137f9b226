import { useState } from 'react';

/** Why something failed, in a box or as a plain line. Without text it shows nothing. */
export function Alert({ text, plain }: { text: string | null | undefined; plain?: boolean }) {
  if (!text) return null;
  return (
    <p role="alert" className={plain ? 'problem' : 'callout error'}>
      {text}
    </p>
  );
}

/** Why an edit of `subject` was refused. The reason holds until the subject changes. */
export function useRefusal(subject: unknown) {
  const [refusal, setRefusal] = useState<{ subject: unknown; text: string | null }>();
  const refuse = (text: string | null) => setRefusal({ subject, text });
  return [refusal?.subject === subject ? refusal?.text : null, refuse] as const;
}
