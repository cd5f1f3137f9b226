import type { LucideIcon } from 'lucide-react';
import { memo, type ButtonHTMLAttributes } from 'react';

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  variant?: 'primary' | 'quiet' | 'toggle' | 'icon';
  icon?: LucideIcon;
}

/** An icon takes long to render, and buttons are rendered in every frame of a drag. */
const Glyph = memo(function Glyph({ icon: Icon, size }: { icon: LucideIcon; size: number }) {
  return <Icon size={size} aria-hidden />;
});

export function Button({ variant, icon, children, ...button }: ButtonProps) {
  return (
    <button type="button" className={`button ${variant ?? ''}`} {...button}>
      {icon && <Glyph icon={icon} size={variant === 'icon' || variant === 'quiet' ? 16 : 15} />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...button }: ButtonProps & { icon: LucideIcon; label: string }) {
  return <Button variant="icon" aria-label={label} title={label} {...button} />;
}
