<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>D-2017-0412</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Besluitenlijst van de raad van 16 maart 2017</naam>
		<aggregatieniveau>
			<begripLabel>Archiefstuk</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<omschrijving>De raad stelt krediet beschikbaar voor een fietsbrug over de Oude Haven.</omschrijving>
		<taal>nl</taal>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-03-17T09:12:00</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Griffie</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Accordering</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-04-20</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Gemeenteraad van Zuiderwaard</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Publicatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-04-21</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Griffie</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Raadsvergadering van 16 maart 2017</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2017-0033</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<heeftRepresentatie>
			<verwijzingNaam>besluitenlijst.txt</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>B-2017-0412</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</heeftRepresentatie>
		<archiefvormer>
			<verwijzingNaam>Gemeenteraad van Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
