import type { LucideIcon } from 'lucide-react';
import { memo, type ButtonHTMLAttributes } from 'react';

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  label: string;
}

const Glyph = memo(function Glyph({ icon: Icon }: { icon: LucideIcon }) {
  return <Icon size={16} aria-hidden />;
});

export function IconButton({ icon, label, ...button }: IconButtonProps) {
  return (
    <button type="button" className="button icon" aria-label={label} title={label} {...button}>
      <Glyph icon={icon} />
    </button>
  );
}
