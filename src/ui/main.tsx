document.title = 'Burstlab';
